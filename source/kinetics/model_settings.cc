#include <spirula/base/errors.h>
#include <spirula/base/parameters.h>
#include <spirula/kinetics/model_settings.h>

#include <fmt/format.h>

namespace spirula {

void ModelSettings::declare_parameters(dealii::ParameterHandler &prm) {
  namespace patterns = dealii::Patterns;
  std::vector<std::pair<std::string, std::string>> names;
  for (const auto &[model, kinetics] : kinetics_registry()) {
    names.emplace_back(model, model);
    prm.enter_subsection(model);
    for (const Constant &constant : kinetics->constants()) {
      const patterns::Double any;
      const Positive positive;
      prm.declare_entry(constant.name, fmt::format("{}", constant.value),
                        constant.must_be_positive ? positive : any, constant.documentation);
    }
    prm.leave_subsection();
  }
  add_choice(prm, "Name", name, names, "The kinetics, whose constants are in its subsection.");
  prm.declare_entry("Diffusion", "1, 0", patterns::List(patterns::Double(0)),
                    "One coefficient for each species; all but the first may be zero.");
  add_choice(prm, "Chirality", sense, {{"counter-clockwise", 1}, {"clockwise", -1}},
             "The spiral's sense of rotation; omega is positive for counter-clockwise.");
}

void ModelSettings::parse_parameters(dealii::ParameterHandler &prm) {
  const std::shared_ptr<const Kinetics> kinetics = kinetics_registry().at(name);
  const std::vector<double> diffusion = numbers_in(prm.get("Diffusion"));
  if (diffusion.size() != kinetics->species().size())
    throw InputError(fmt::format("Model/Diffusion needs one coefficient for each species ({}), "
                                 "but has {}.",
                                 fmt::join(kinetics->species(), ", "), diffusion.size()));
  if (diffusion[0] == 0)
    throw InputError("Model/Diffusion: the first species must diffuse, or no wave can travel.");
  medium = std::make_shared<Medium>(Medium{kinetics, diffusion});
  tuning = {};
  for (const Constant &constant : kinetics->constants())
    tuning.constants.push_back(prm.get_double({name}, constant.name));
}

} // namespace spirula
