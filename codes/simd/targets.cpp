#include "codes/simd/targets.hpp"

#include <hwy/highway.h>

#include <algorithm>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

std::string name_of(int64_t target) {
  if (target == HWY_SCALAR || target == HWY_EMU128) return "portable";
  std::string name = hwy::TargetName(target);
  std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
  if (name.starts_with("neon")) return "neon";
  return name == "avx3" ? "avx512" : name;
}

struct Targets {
  std::vector<int64_t> bits;
  std::vector<std::string> names;
  size_t chosen = 0;

  Targets() {
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
      // Highway has several kinds of NEON, and the best comes first.
      if (std::ranges::count(names, name_of(target)) > 0) continue;
      bits.push_back(target);
      names.push_back(name_of(target));
    }
  }
};

Targets& targets() {
  static Targets known;
  return known;
}

}  // namespace

const std::vector<std::string>& vector_targets() { return targets().names; }

void use_vector_target(const std::string& name) {
  auto& [bits, names, chosen] = targets();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) refuse("this processor has no vector target \"{}\"; {}", name, suggest(name, names));
  chosen = found - names.begin();
  hwy::SetSupportedTargetsForTest(bits[chosen]);
}

const std::string& vector_target() { return targets().names[targets().chosen]; }

}  // namespace fecsim
