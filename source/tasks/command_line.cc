#include <spirula/base/errors.h>
#include <spirula/base/interruption.h>
#include <spirula/base/version.h>
#include <spirula/io/progress.h>
#include <spirula/tasks/command_line.h>
#include <spirula/tasks/run.h>

#include <deal.II/base/mpi.h>

#include <iostream>

namespace spirula {

namespace {

constexpr const char *usage = R"(Computes rigidly rotating spiral waves in excitable media.

  spirula FILE.prm [--set Path/To/Name=value]... [--output DIR] [--check] [--resume]
  spirula --help | --version | --print-parameters
  mpirun -n 2 spirula FILE.prm

  --set               overrides a parameter, as in --set Model/barkley/epsilon=0.04
  --output            overrides the output directory
  --check             validates the input, and computes nothing
  --resume            carries on from the checkpoint in the output directory
  --print-parameters  lists every parameter, with its default and its meaning
                      (--print-parameter-tables does so in Markdown)

Exit status: 0 done; 2 bad input; 3 no result to the tolerance asked; 1 anything else.
)";

enum ExitStatus { done = 0, other_failure = 1, bad_input = 2, no_result = 3 };

struct Options {
  std::optional<Path> file;
  std::vector<std::string> assignments;
  bool check = false;
  bool resume = false;
  /// What to print in place of a run.
  std::optional<std::string> answer;
};

Options parse_options(const std::vector<std::string> &arguments) {
  Options options;
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    const auto operand = [&] {
      if (argument + 1 == arguments.end())
        throw InputError(*argument + " needs a value. See spirula --help.");
      return *++argument;
    };
    if (*argument == "--help" || *argument == "-h")
      options.answer = usage;
    else if (*argument == "--version")
      options.answer = fmt::format("spirula {}\n", version());
    else if (*argument == "--print-parameters")
      options.answer = Parameters::documented_defaults();
    else if (*argument == "--print-parameter-tables")
      options.answer = Parameters::markdown();
    else if (*argument == "--set")
      options.assignments.push_back(operand());
    else if (*argument == "--output")
      options.assignments.push_back("Output directory=" + operand());
    else if (*argument == "--check")
      options.check = true;
    else if (*argument == "--resume")
      options.resume = true;
    else if (argument->rfind('-', 0) == 0)
      throw InputError("Unknown option " + *argument + ". See spirula --help.");
    else if (options.file)
      throw InputError("Only one parameter file can be given, but " + *argument + " is a second.");
    else
      options.file = *argument;
  }
  if (!options.file && !options.answer)
    throw InputError("No parameter file was given. See spirula --help.");
  return options;
}

void run_options(const Options &options) {
  if (options.answer)
    return print_text(*options.answer);
  catch_stop_signals();
  const Parameters parameters = Parameters::read(*options.file, options.assignments);
  for (const std::string &warning : parameters.warnings)
    if (is_first_rank())
      std::cerr << "spirula: warning: " << warning << std::endl;
  Run run(parameters, options.resume);
  if (options.check)
    return print_text(options.file->string() + " is valid.\n");
  run.perform();
}

int report_shared(const char *heading, const std::exception &error, const ExitStatus status) {
  if (is_first_rank())
    std::cerr << "spirula: " << heading << error.what() << std::endl;
  return status;
}

} // namespace

int run_command_line(const std::vector<std::string> &arguments) {
  enable_printing();
  try {
    run_options(parse_options(arguments));
    return done;
  } catch (const InputError &error) {
    return report_shared("bad input: ", error, bad_input);
  } catch (const NoResult &error) {
    return report_shared("no result: ", error, no_result);
  } catch (const Interrupted &error) {
    return report_shared("", error, other_failure);
  } catch (const std::exception &error) {
    // The other ranks may be waiting for this one.
    std::cerr << "spirula: " << error.what() << std::endl;
    if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
      MPI_Abort(MPI_COMM_WORLD, other_failure);
    return other_failure;
  }
}

} // namespace spirula
