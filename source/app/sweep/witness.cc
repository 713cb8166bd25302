#include "app/sweep/witness.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <fstream>

namespace spirula {

namespace {

/// A line of the file is one of these, and then a text.
enum Mark : char { began = 'B', ended = 'E', asked_to_stop = 'S', crashed = 'C' };

struct Watched {
  int signal;
  std::string_view line;
  struct sigaction earlier = {};
};

/// A rank that sends over TCP to one that has died gets SIGPIPE, before the launcher can ask it.
std::array<Watched, 8> watched{{{SIGINT, "S\n"},
                                {SIGTERM, "S\n"},
                                {SIGPIPE, "S\n"},
                                {SIGABRT, "Cits process aborted (SIGABRT)\n"},
                                {SIGSEGV, "Cits process used bad memory (SIGSEGV)\n"},
                                {SIGBUS, "Cits process used bad memory (SIGBUS)\n"},
                                {SIGFPE, "Cits process met an arithmetic fault (SIGFPE)\n"},
                                {SIGILL, "Cits process met a bad instruction (SIGILL)\n"}}};
int testimony = -1;
volatile std::sig_atomic_t is_in_case = 0;

/// A handler may call this. If the disk is full, the case is merely tried again.
void testify(const std::string_view line) {
  if (testimony < 0)
    return;
  constexpr std::string_view advice =
      "spirula: a case has crashed; --resume makes that its row, and goes on with the others\n";
  std::ignore = write(testimony, line.data(), line.size());
  if (line[0] == crashed && is_in_case != 0)
    std::ignore = write(STDERR_FILENO, advice.data(), advice.size());
}

void on_signal(const int signal) {
  const Watched &entry = *std::find_if(watched.begin(), watched.end(),
                                       [&](const Watched &one) { return one.signal == signal; });
  testify(entry.line);
  sigaction(signal, &entry.earlier, nullptr);
  raise(signal);
}

struct Account {
  explicit Account(const Path &path) {
    std::ifstream file(path);
    for (std::string line; cause.empty() && std::getline(file, line) && !line.empty();)
      if (line[0] == asked_to_stop)
        was_asked_to_stop = true;
      else
        (line[0] == crashed ? cause : open_case) = line.substr(1);
  }

  std::string open_case, cause;
  bool was_asked_to_stop = false;
};

} // namespace

Witness::Witness(const Path &folder, const unsigned int rank) {
  const Path path = folder / ("rank-" + std::to_string(rank));
  testimony = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (testimony < 0)
    throw std::system_error(errno, std::generic_category(), "Cannot write " + path.string());
  struct sigaction action = {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (Watched &entry : watched)
    sigaction(entry.signal, &action, &entry.earlier);
  [[maybe_unused]] static const int once =
      std::atexit([] { testify("Cits process was ended by a call of exit\n"); });
}

Witness::~Witness() {
  end();
  for (const Watched &entry : watched)
    sigaction(entry.signal, &entry.earlier, nullptr);
  close(std::exchange(testimony, -1));
}

void Witness::begin(const std::string &case_name) const {
  testify(static_cast<char>(began) + case_name + "\n");
  is_in_case = 1;
}

void Witness::end() const {
  testify(std::string{ended, '\n'});
  is_in_case = 0;
}

void Witness::blame(const std::string &cause) const {
  std::string line = static_cast<char>(crashed) + cause;
  std::replace(line.begin(), line.end(), '\n', ' ');
  testify(line + "\n");
}

Witness::Findings Witness::findings_in(const Path &folder) {
  std::vector<Account> accounts;
  std::error_code no_folder;
  for (const auto &entry : std::filesystem::directory_iterator(folder, no_folder))
    if (entry.is_regular_file())
      accounts.emplace_back(entry.path());
  // When a rank dies, the launcher asks the others to stop. So one that was never asked, and gave
  // no cause, died first.
  const bool has_survivor = std::any_of(accounts.begin(), accounts.end(),
                                        [](const Account &one) { return one.was_asked_to_stop; });
  const bool has_cause = std::any_of(accounts.begin(), accounts.end(),
                                     [](const Account &one) { return !one.cause.empty(); });
  Findings findings;
  for (const auto &[name, cause, was_asked_to_stop] : accounts)
    if (name.empty() || was_asked_to_stop)
      continue;
    else if (!cause.empty())
      findings.crashed[name] = cause;
    else if (has_survivor && !has_cause)
      findings.crashed[name] = "its process died without a word, perhaps for want of memory";
    else
      findings.suspects.insert(name);
  return findings;
}

} // namespace spirula
