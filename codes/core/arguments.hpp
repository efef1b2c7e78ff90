// Arguments, and what it takes to read and refuse them.
#pragma once

#include "codes/core/error.hpp"
#include "codes/core/parameter.hpp"
#include "fecsim/parts/arguments.hpp"
