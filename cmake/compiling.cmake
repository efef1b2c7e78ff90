# How all of fecsim's own code is compiled.
function(fecsim_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FECSIM_UNITY} UNITY_BUILD_BATCH_SIZE 16)
  # A fused multiply-add rounds differently, and counts must not depend on the instruction set.
  target_compile_options(${target} PRIVATE -ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow
                                           $<$<BOOL:${FECSIM_WERROR}>:-Werror>)
  # GCC can give a returned Row a slot that is not aligned, so no kernel may be handed that slot in place of a local.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-elide-constructors>)
  # A project that fetches fecsim and names no build type would otherwise get a simulator many times slower.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
  # GCC 12 and 16 see faults in the standard library's variant and string that are not there.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-maybe-uninitialized -Wno-restrict)
  elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 16)
    target_compile_options(${target} PRIVATE -Wno-free-nonheap-object)
  endif()
endfunction()

# Gives `target` the precompiled headers of `owner`. Only GCC falls back on the text where their flags differ too much.
function(fecsim_share_headers target owner)
  if(FECSIM_UNITY AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    if(target STREQUAL owner)
      target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/standard_headers.hpp ${ARGN})
    else()
      target_precompile_headers(${target} REUSE_FROM ${owner})
    endif()
  endif()
endfunction()
set(CMAKE_PCH_WARN_INVALID OFF)
