# How the vector code is compiled: codes/simd, and each NAME_kernel.cpp beside its decoder or detector. `kernels` lists
# the files that are given to the compiler.
file(GLOB kernels CONFIGURE_DEPENDS codes/simd/*.cpp)
file(GLOB_RECURSE own_kernels CONFIGURE_DEPENDS codes/*_kernel.cpp channels/*_kernel.cpp)
target_sources(fecsim_codes_simd PRIVATE ${own_kernels})
list(APPEND kernels ${own_kernels})
list(FILTER kernels EXCLUDE REGEX "/(affine|targets)\\.cpp$")

# A kernel includes itself once for each instruction set, which CMake's unity files do not allow for. These do, and so
# Highway's headers are read a few times and not once for each kernel.
if(FECSIM_UNITY)
  set(bundles)
  foreach(names "(bcjr|turbo|viterbi)_kernel" "(belief|cancellation)_kernel" "bit_map|[c-m][a-z_]+" "[n-z][a-z_]+")
    set(members ${kernels})
    list(FILTER members INCLUDE REGEX "/(${names})\\.cpp$")
    list(REMOVE_ITEM kernels ${members})
    set_source_files_properties(${members} PROPERTIES HEADER_FILE_ONLY ON)
    list(TRANSFORM members REPLACE "(.+)" "#include \"\\1\"\n")
    list(LENGTH bundles number)
    set(bundle ${PROJECT_BINARY_DIR}/kernels/unity_${number}_cxx.cxx)
    set(itself "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${bundle}\"\n")
    string(CONCAT text "${itself}#include <hwy/foreach_target.h>\n" ${members} "${itself}")
    file(CONFIGURE OUTPUT ${bundle} CONTENT "@text@" @ONLY)
    list(APPEND bundles ${bundle})
  endforeach()
  target_sources(fecsim_codes_simd PRIVATE ${bundles})
  list(APPEND kernels ${bundles})
endif()
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)

# Left alone, GCC copies a row in pieces of 128 bits, and the wider load that follows has to wait for them.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 FECSIM_HAS_MOVE_MAX)
if(FECSIM_HAS_MOVE_MAX)
  # GCC 16 has made one option of the two.
  set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS
               $<$<VERSION_LESS:$<CXX_COMPILER_VERSION>,16>:-mstore-max=512> -mmove-max=512)
endif()

# Each release of Highway adds targets, so those that --simd names are listed, and all others are left out. A row is a
# fixed number of vectors, which also rules out the sets whose vectors have no fixed size.
set(vector_targets "HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR")
if(hwy_VERSION VERSION_GREATER_EQUAL 1.0.7)
  string(APPEND vector_targets "|HWY_NEON_WITHOUT_AES")
endif()
# SSE4 shows the sanitizers nothing that the wider and the narrower sets do not.
if(CMAKE_BUILD_TYPE STREQUAL "Sanitized")
  string(REPLACE "HWY_SSE4|" "" vector_targets ${vector_targets})
endif()
target_compile_definitions(fecsim_codes_simd PRIVATE "HWY_DISABLED_TARGETS=(~(${vector_targets}))")
