// The decoder that takes votes.
#include "codes/core/family.hpp"
#include "codes/decoders/majority/reed.hpp"
#include "codes/decoders/majority/threshold.hpp"
#include "codes/decoders/shifted.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Decoder> make_majority(const Code& code, Arguments& arguments) {
  if (is_shifted(code)) return with_shift_of(code, make_majority(code.unshifted(), arguments));
  if (std::unique_ptr<Decoder> reed = reed_decoder(code)) return reed;
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr) {
    refuse(R"("majority" needs parity checks, and this {} code is not linear; use "{}")", parameters_of(code),
           code.default_decoder());
  }
  std::vector<Votes> estimates = orthogonal_estimates(*linear);
  const size_t votes = fewest(estimates);
  if (votes < std::min<size_t>(3, code.distance().exact.value_or(3))) {
    refuse(R"("majority" needs 2 orthogonal checks on each information symbol to correct an error, and on one )"
           R"(of this {} code's the search found {}; use "{}")",
           parameters_of(code), votes - 1, code.default_decoder());
  }
  return threshold_decoder(*linear, std::move(estimates));
}

}  // namespace

DecoderFamily majority_family() {
  return {{.name = "majority",
           .summary = "Takes votes: in Reed's steps for binary Reed-Muller and Hadamard codes, and otherwise in one "
                      "step on orthogonal checks. Erased votes abstain, and it fails where there is no majority.",
           .parameters = {},
           .example = R"("majority")"},
          make_majority,
          /*needs_no_structure=*/true,
          /*gains_by_structure=*/true};
}

}  // namespace fecsim
