#include "codes/decoders/algorithms.hpp"

#include <cmath>

#include "codes/decoders/radius.hpp"

namespace fecsim {
namespace {

// A family's own nearest-word decoder is taken to be a fast transform.
std::optional<Algorithm> by_own_decoder(const Code& code, const Guarantee& guarantee) {
  if (!code.own_nearest_decoder()) return std::nullopt;
  const auto n = static_cast<double>(code.shape().n);
  return Algorithm{40 * n * (std::log2(n) + 4), [&code, guarantee] {
                     if (guarantee.beyond == Guarantee::Beyond::nearest) return code.own_nearest_decoder();
                     return restrict_to(guarantee, code.own_nearest_decoder());
                   }};
}

}  // namespace

std::unique_ptr<Decoder> cheapest_of(std::initializer_list<std::optional<Algorithm>> methods) {
  const Algorithm* cheapest = nullptr;
  for (const std::optional<Algorithm>& method : methods) {
    if (method && (cheapest == nullptr || method->cost < cheapest->cost)) cheapest = &*method;
  }
  return cheapest != nullptr ? cheapest->make() : nullptr;
}

std::unique_ptr<Decoder> general_decoder(const Code& code, const Guarantee& guarantee) {
  std::unique_ptr<Decoder> decoder =
      cheapest_of({by_coset_table(code, guarantee), by_search(code, guarantee), by_reeds_votes(code, guarantee),
                   by_own_decoder(code, guarantee), by_single_error(code, guarantee)});
  // Information sets work a word at a time, and even weighing them up takes an elimination.
  return decoder ? std::move(decoder) : cheapest_of({by_information_sets(code, guarantee)});
}

}  // namespace fecsim
