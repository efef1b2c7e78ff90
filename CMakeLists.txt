cmake_minimum_required(VERSION 3.22)
project(fecsim VERSION 0.1.0 DESCRIPTION "Monte-Carlo simulator for error-correcting codes" LANGUAGES C CXX)

option(FECSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FECSIM_BENCHMARKS "Build the benchmark, which links the peers it is compared with" OFF)
option(FECSIM_FUZZ "Build the fuzzer, with the compiler and flags of scripts/fuzz.sh" OFF)
option(FECSIM_MPI "Share runs among MPI ranks, if MPI is installed" ON)
option(FECSIM_UNITY "Compile several files at once, which halves the time of a whole build" ON)
option(FECSIM_WERROR "Treat the compiler's warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/compiling.cmake)

add_library(fecsim_library SHARED)
add_library(fecsim::fecsim ALIAS fecsim_library)
set_target_properties(fecsim_library PROPERTIES OUTPUT_NAME fecsim EXPORT_NAME fecsim VERSION ${PROJECT_VERSION})
target_compile_features(fecsim_library PUBLIC cxx_std_20)
target_include_directories(fecsim_library PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR};${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(fecsim_library PUBLIC fmt::fmt)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(fecsim_library PRIVATE LINKER:-Bsymbolic-functions)
endif()

# The library is made of one part a folder: codes/core becomes fecsim_codes_core. Further arguments are what it uses.
function(fecsim_part folder)
  string(REPLACE "/" "_" target "fecsim_${folder}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${target} OBJECT ${sources})
  fecsim_compile_options(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${target} PRIVATE fmt::fmt ${ARGN})
  target_link_libraries(fecsim_library PRIVATE $<BUILD_INTERFACE:${target}>)
endfunction()

fecsim_part(codes/core hwy::hwy)
fecsim_part(codes/algebra ${FLINT_LIBRARY} PkgConfig::GMP)
fecsim_part(codes/bounds Boost::boost ${CDDGMP_LIBRARY} PkgConfig::GMP)
fecsim_part(codes/analysis PkgConfig::GMP)
fecsim_part(codes/decoders PkgConfig::GMP)
fecsim_part(codes/families Eigen3::Eigen PkgConfig::GMP)
fecsim_part(codes/combine PkgConfig::GMP)
fecsim_part(channels Eigen3::Eigen)
fecsim_part(sim/experiment nlohmann_json::nlohmann_json)
fecsim_part(sim/estimate Boost::boost Eigen3::Eigen PkgConfig::GMP)
fecsim_part(sim/engine OpenMP::OpenMP_CXX PkgConfig::GMP)
fecsim_part(sim/results HDF5::HDF5)
fecsim_part(sim/transmit PkgConfig::PNG PkgConfig::SNDFILE)
fecsim_part(sim/library PkgConfig::GMP)
fecsim_part(sim/cli CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::GMP ${CMAKE_DL_LIBS})

target_include_directories(fecsim_channels SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_include_directories(fecsim_codes_bounds SYSTEM PRIVATE ${CDD_INCLUDE_DIR})
if(FECSIM_MPI AND MPI_C_FOUND)
  target_link_libraries(fecsim_sim_engine PRIVATE MPI::MPI_C)
  target_compile_definitions(fecsim_sim_engine PRIVATE FECSIM_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()

# A kernel includes itself once for each instruction set, so it is compiled alone. A row is a fixed number of vectors,
# which rules out the sets whose vectors have no fixed size.
file(GLOB kernels codes/core/kernels/*.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Unrolled and checked, this one would take ten minutes to compile.
set_property(SOURCE codes/core/kernels/binary_field.cpp PROPERTY COMPILE_OPTIONS $<$<CONFIG:Sanitized>:-Og>)
set(skipped_targets "HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV")
target_compile_definitions(fecsim_codes_core PRIVATE "HWY_DISABLED_TARGETS=(${skipped_targets})")

target_compile_definitions(fecsim_sim_results PRIVATE FECSIM_VERSION="${PROJECT_VERSION}")
file(RELATIVE_PATH data_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/fecsim)
set_property(SOURCE sim/cli/installation.cpp
             PROPERTY COMPILE_DEFINITIONS FECSIM_SOURCE="${PROJECT_SOURCE_DIR}" FECSIM_DATA_FROM_LIBRARY="${data_from_library}")
# Optimising the parser of the command line would only slow the build.
set_property(SOURCE sim/cli/dispatch.cpp PROPERTY COMPILE_OPTIONS -O0)

add_executable(fecsim sim/cli/main.cpp)
fecsim_compile_options(fecsim)
target_link_libraries(fecsim PRIVATE fecsim::fecsim)
set_target_properties(fecsim PROPERTIES BUILD_RPATH $ORIGIN)

include(cmake/installing.cmake)

if(FECSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/fuzz)
endif()

if(FECSIM_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
