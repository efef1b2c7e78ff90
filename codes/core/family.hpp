// What a file needs in order to define a family of codes or a decoder.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"
#include "fecsim/parts/family.hpp"
