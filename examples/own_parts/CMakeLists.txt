cmake_minimum_required(VERSION 3.22)
project(own_parts LANGUAGES CXX)

set(FECSIM_GIT_URL "" CACHE STRING "Fetch fecsim from here, and do not look for an installed one")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

if(FECSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(fecsim GIT_REPOSITORY ${FECSIM_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(fecsim)
else()
  find_package(fecsim REQUIRED)
endif()

add_executable(own_parts main.cpp rectangle.cpp guess.cpp flipping.cpp sticky.cpp)
target_link_libraries(own_parts PRIVATE fecsim::fecsim)
