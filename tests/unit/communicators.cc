#include <spirula/spirula.h>

#include <gtest/gtest.h>

namespace spirula::test {

namespace {

namespace mpi = dealii::Utilities::MPI;

// The two take different numbers of steps, so any call on the whole world would hang or mix them
// up.
TEST(SlowHalves, EachComputesASpiralOfItsOwn) {
  const int half = static_cast<int>(mpi::this_mpi_process(MPI_COMM_WORLD) % 2);
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, half, 0, &communicator);
  if (half == 1) {
    EXPECT_THROW(Spiral(communicator, {"Mesh/Degree=0"}), InputError);
  }
  {
    const Spiral spiral(communicator, {half == 0 ? "Model/barkley/epsilon=0.04" : "Domain/Hole=2"});
    // By finite differences of eighth order.
    EXPECT_NEAR(spiral.omega(), half == 0 ? 1.27247344 : 1.319857, 1.3e-4);
    EXPECT_EQ(spiral.solution().get_partitioner()->n_mpi_processes(),
              mpi::n_mpi_processes(communicator));
    EXPECT_EQ(spiral.has_tip(), half == 0);
    if (!spiral.has_tip()) {
      EXPECT_THROW(spiral.core_radius(), NoResult);
    }
  }
  MPI_Comm_free(&communicator);
}

TEST(SlowWorld, EmptyBracesAreStillNoAssignments) {
  EXPECT_NEAR(Spiral({}, {}).omega(), 1.80239008, 1.8e-4);
}

TEST(SlowWorld, ASettingWithoutEffectLeavesAWarning) {
  const Spiral spiral({"Mesh/Tolerance=1e-2", "Domain/Radius=9"});
  ASSERT_EQ(spiral.warnings().size(), 1);
  EXPECT_NE(spiral.warnings()[0].find("Domain/Radius has no effect"), std::string::npos);
}

} // namespace

} // namespace spirula::test
