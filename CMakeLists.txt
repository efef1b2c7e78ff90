cmake_minimum_required(VERSION 3.22)
project(fecsim VERSION 0.1.0 DESCRIPTION "Monte-Carlo simulator for error-correcting codes" LANGUAGES C CXX)

option(FECSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FECSIM_BENCHMARKS "Build the benchmark, which links the peers it is compared with" OFF)
option(FECSIM_WERROR "Treat the compiler's warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(hwy REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

function(fecsim_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # A fused multiply-add rounds differently, and counts must not depend on the instruction set.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${FECSIM_WERROR}>:-Werror>)
endfunction()

# One library a folder: codes/core becomes fecsim_codes_core.
function(fecsim_library folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "ON;USES")
  string(REPLACE "/" "_" target "fecsim_${folder}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(NOT sources)
    return()
  endif()
  add_library(${target} STATIC ${sources})
  fecsim_compile_options(${target})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  list(TRANSFORM arg_ON PREPEND fecsim_)
  target_link_libraries(${target} PUBLIC ${arg_ON} fmt::fmt PRIVATE ${arg_USES})
endfunction()

fecsim_library(codes/core USES hwy::hwy)
fecsim_library(codes/algebra ON codes_core)
fecsim_library(codes/analysis ON codes_algebra USES PkgConfig::GMP)
fecsim_library(codes/decoders ON codes_analysis)
fecsim_library(codes/families ON codes_decoders)
fecsim_library(channels ON codes_core USES Eigen3::Eigen)
fecsim_library(sim/experiment ON codes_families channels USES nlohmann_json::nlohmann_json)
fecsim_library(sim/estimate ON codes_families channels USES Boost::boost Eigen3::Eigen)
fecsim_library(sim/engine ON sim_estimate USES OpenMP::OpenMP_CXX)
fecsim_library(sim/results ON sim_engine USES HDF5::HDF5)
fecsim_library(sim/cli ON sim_experiment sim_results USES CLI11::CLI11 nlohmann_json::nlohmann_json)

target_include_directories(fecsim_channels SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# A row is a fixed number of vectors, which rules out the targets whose vectors have no fixed size.
set(skipped_targets "HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV")
target_compile_definitions(fecsim_codes_core PRIVATE "HWY_DISABLED_TARGETS=(${skipped_targets})")

set_property(SOURCE sim/results/format.cpp PROPERTY COMPILE_DEFINITIONS FECSIM_VERSION="${PROJECT_VERSION}")
set_property(SOURCE sim/cli/plot.cpp PROPERTY COMPILE_DEFINITIONS FECSIM_SCRIPTS="${PROJECT_SOURCE_DIR}/scripts")
# Optimising the parser of the command line would only slow the build.
set_property(SOURCE sim/cli/dispatch.cpp PROPERTY COMPILE_OPTIONS -O0)

add_executable(fecsim sim/cli/main.cpp)
fecsim_compile_options(fecsim)
target_link_libraries(fecsim PRIVATE fecsim_sim_cli)

if(FECSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(FECSIM_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
