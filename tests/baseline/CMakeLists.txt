# It needs no library, so that it can also be configured on its own. It is never installed, and gets
# the flags that a capable user would give it.
cmake_minimum_required(VERSION 3.18)
project(Baseline CXX)

add_executable(baseline simulate.cc)
target_compile_features(baseline PRIVATE cxx_std_17)
target_compile_options(baseline PRIVATE -O3 -march=native -ffast-math -fopenmp-simd -Wall -Wextra
                       $<$<BOOL:${SPIRULA_WERROR}>:-Werror>)
