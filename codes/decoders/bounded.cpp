// The decoder that goes up to half the distance: no more and no less.
#include "codes/core/family.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/graph/sparse_code.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Decoder> make_bounded(const Code& code, Arguments& arguments) {
  std::unique_ptr<Decoder> decoder = bounded_decoder(code);
  Guarantee guarantee = decoder->guarantee();
  const size_t t = arguments.count_or("t", guarantee.t);
  if (t > guarantee.t) {
    arguments.refuse("t", "{} errors are too many for distance {}; the most is {}", t, guarantee.d, guarantee.t);
  }
  if (t == guarantee.t) return decoder;
  guarantee.t = t;
  return restrict_to(guarantee, std::move(decoder));
}

}  // namespace

std::unique_ptr<Decoder> bounded_decoder(const Code& code) {
  if (is_shifted(code)) return with_shift_of(code, bounded_decoder(code.unshifted()));
  if (std::unique_ptr<Decoder> own = code.own_bounded_decoder()) return own;
  const std::optional<size_t> d = code.distance().for_decoding();
  if (!d && (as_sparse(code) != nullptr || as_field_code(code) != nullptr))
    refuse(R"("bounded" needs a distance, which is not known for LDPC codes; use the decoder "sum_product")");
  if (!d) {
    refuse(R"("bounded" needs the distance of this {} code, and the search only proved that it is at least {}; )"
           R"(declare "d", or use the decoder "erasure" or "detect")",
           parameters_of(code), code.distance().at_least());
  }
  std::unique_ptr<Decoder> decoder = general_decoder(code, Guarantee::up_to(*d, Guarantee::Beyond::fails));
  if (!decoder) {
    refuse(R"(correcting {} errors in this {} code is not feasible: it has too many words to search and too many )"
           R"(error patterns to list; declare a smaller "d", or use the decoder "erasure" or "detect")",
           (*d - 1) / 2, parameters_of(code));
  }
  return decoder;
}

DecoderFamily bounded_family() {
  return {{.name = "bounded",
           .summary = "Delivers the codeword with 2 errors + erasures < d if there is one, and otherwise fails.",
           .parameters =
               {Parameter::integer("t", "most errors corrected; by default (d - 1) / 2", 0, kMaxLength).optional()},
           .example = R"({"type": "bounded", "t": 1})"},
          make_bounded,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
