// Dense and sparse matrices. Their arithmetic is in codes/algebra and codes/graph.
#pragma once

#include "codes/core/word.hpp"
#include "fecsim/parts/matrix.hpp"
