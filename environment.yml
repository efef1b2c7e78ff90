# All that fecsim needs to build, run and plot, for a machine on which you are not root. See docs/installing.md.
name: fecsim
channels:
  - conda-forge
dependencies:
  - gcc
  - gxx
  - cmake
  - ninja
  - pkg-config
  - cddlib
  - cli11
  - eigen
  - fmt
  - gmp
  - hdf5
  - libboost-headers
  - libflint
  - libhwy
  - libpng
  - libsndfile
  - nlohmann_json
  - xtensor
  - zlib
  - python
  - h5py
  - matplotlib-base
  - numpy
  - pybind11
  - tqdm
