// The decoder that always delivers a nearest codeword.
#include "codes/core/family.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/soft/nearest.hpp"

namespace fecsim {

std::unique_ptr<Decoder> nearest_decoder(const Code& code) {
  if (is_shifted(code)) return with_shift_of(code, nearest_decoder(code.unshifted()));
  const Guarantee guarantee = Guarantee::up_to(code.distance().at_least(), Guarantee::Beyond::nearest);
  std::unique_ptr<Decoder> decoder = general_decoder(code, guarantee);
  if (!decoder) {
    refuse(R"("ml" is not feasible for this {} code: it has too many words to search and too many cosets to list; )"
           R"(use "bounded", "erasure" on an erasure channel, or "osd" or "chase" on soft values)",
           parameters_of(code));
  }
  return with_soft_nearest(code, std::move(decoder));
}

DecoderFamily ml_family() {
  return {
      {.name = "ml",
       .summary =
           "Delivers a nearest codeword, ignoring erased symbols and breaking ties by a fixed rule. It never fails. "
           "On soft values the distance is Euclidean.",
       .parameters = {},
       .example = R"("ml")"},
      [](const Code& code, Arguments&) { return nearest_decoder(code); },
      /*needs_no_structure=*/true};
}

}  // namespace fecsim
