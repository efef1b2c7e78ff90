# The oldest version of each compiler and library that fecsim is tested with. docs/installing.md has the same table.
set(least_GNU GCC 12)
set(least_Clang Clang 14)
set(least_Boost Boost 1.74)
set(least_Catch2 Catch2 2.13)
set(least_CLI11 CLI11 2.1)
set(least_Eigen3 Eigen 3.4)
set(least_FLINT FLINT 2.9)
set(least_fmt fmt 9.1)
set(least_HDF5 HDF5 1.10.8)
set(least_hwy Highway 1.0.3)
set(least_nlohmann_json nlohmann-json 3.11)
set(least_xtensor xtensor 0.24)

function(fecsim_refuse_version package finding)
  list(JOIN least_${package} " " needed)
  message(FATAL_ERROR "fecsim needs ${needed} or later, and ${finding}. Install it, or build in the conda environment "
                      "of environment.yml, which needs no root: see docs/installing.md.")
endfunction()

# A compiler that is not in the table, or a library that states no version, is given a try.
function(fecsim_require_version package version)
  if(DEFINED least_${package} AND version)
    list(GET least_${package} 1 least)
    if(version VERSION_LESS least)
      fecsim_refuse_version(${package} "this is ${version}")
    endif()
  endif()
endfunction()
