// The kinds of value that a parameter can have.
#pragma once

#include "codes/core/matrix.hpp"
#include "fecsim/parts/arguments.hpp"

namespace fecsim {

using detail::ChannelHints;
using detail::Coefficients;
using detail::GivenChecks;
using detail::Integers;
using detail::Part;
using detail::Parts;
using detail::RealRows;
using detail::Reals;
using detail::Stage;
using detail::Stages;
using detail::Texts;
using detail::Value;

// "x^5+2x-1"
std::string polynomial_text(const Integers& lowest_first);

}  // namespace fecsim
