// /bounds/asymptotic/qQ: the curves of rate against relative distance, for each alphabet.
#pragma once

#include <filesystem>
#include <span>

#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

// The group /bounds, for the alphabets of the plan's codes.
Group asymptotic_bounds(const Plan& plan);

// A whole file with no curves.
Group lay_out_asymptotic(size_t q);

// One group an alphabet, with the attribute `q`, and equally long datasets of which one is `delta`.
// Throws InputError, with no place, if they are damaged.
std::span<const Group> alphabets_of(const Group& results);

// Throws InputError, with no place, unless `file` holds only what can be computed again.
void require_only_bounds(const std::filesystem::path& file);

}  // namespace fecsim
