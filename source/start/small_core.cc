#include <spirula/adaptivity/transfer.h>
#include <spirula/domains/disk.h>
#include <spirula/start/sketches.h>
#include <spirula/start/small_core.h>
#include <spirula/start/weakness.h>

namespace spirula {

namespace {

std::optional<Wave> relaxed_on_small_disk(const Sketch &sketch, Problem &problem) {
  // The disk holds the core and most of a coil. More coils would take long to settle.
  constexpr double radius_in_wavelengths = 0.65;
  // Two nodes across a front, which is enough for a start.
  constexpr double cell_size = 12;
  const double wavelength = 2 * pi * sketch.wave.involute_offset;
  const auto disk = std::make_shared<Disk>(radius_in_wavelengths * wavelength, Anchor::core);
  return relaxed_to_spiral(on_uniform_mesh(sketch, disk, cell_size, problem.settings), problem);
}

} // namespace

std::optional<Wave> seed_small_core(const std::optional<double> weakness, Problem &problem) {
  WaveTrain train = problem.train();
  std::string remark;
  if (weakness) {
    tune_weakness(train, Scalar::excitability(), *weakness);
    remark =
        fmt::format(", with the activator {:.3g} times as fast", train.wave().scalars.excitability);
  }
  problem.context->progress("relaxing a spiral from an Archimedean sketch{}", remark);
  const auto seed = relaxed_on_small_disk(sketch_spiral(train, problem.settings), problem);
  return seed ? solved_on(*seed, problem.domain_for(*seed), {}, problem) : std::nullopt;
}

} // namespace spirula
