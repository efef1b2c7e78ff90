// The decoder that fills in erasures, however many, as long as only one codeword fits.
#include <cmath>

#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/erasures/solver.hpp"
#include "codes/decoders/erasures/sparse.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class ErasureDecoder : public Decoder {
 public:
  ErasureDecoder(const LinearCode& code, const Guarantee& guarantee) : Decoder(guarantee), code_(code), solver_(code) {}

  std::optional<Word> decode(const Received& received) const override {
    if (received.erasures.size() > code_.redundancy()) return std::nullopt;
    ErasureSolver::Solution solution = solver_.solve(received);
    return solution.independent == received.erasures ? std::move(solution.codeword) : std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    if (words.erased.empty()) {
      failed[0] = code_.form().wrong_lanes(words);
      return;
    }
    Scratch scratch;
    const Row few = erased_at_most(code_.redundancy(), words);
    const Rows codewords = scratch.rows(words.bits.size());
    const Solvability solvability = solver_.solve_batch(words, few, codewords, scratch.rows(words.length()));
    failed[0] = ~few | solvability.none | solvability.many;
    copy_lanes(~failed[0], codewords, words.bits);
  }

 private:
  const LinearCode& code_;
  ErasureSolver solver_;
};

std::optional<Algorithm> by_elimination(const Code& code, const Guarantee& guarantee) {
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr || code.shape().n * linear->redundancy() > Matrix::kMaxEntries) return std::nullopt;
  const auto r = static_cast<double>(linear->redundancy());
  const double steps = static_cast<double>(code.shape().n) * r * (r + 4);
  const double per_step = linear->field().p() == 2 ? std::pow(code.shape().width(), 3) : kLanes / 4.0;
  return Algorithm{steps * per_step,
                   [linear, guarantee] { return std::make_unique<ErasureDecoder>(*linear, guarantee); }};
}

}  // namespace

std::unique_ptr<Decoder> erasure_decoder(const Code& code) {
  if (is_shifted(code)) return with_shift_of(code, erasure_decoder(code.unshifted()));
  const Guarantee guarantee{.t = 0, .d = code.distance().at_least(), .beyond = Guarantee::Beyond::solves};
  if (std::unique_ptr<Decoder> sparse = inactivation_decoder(code, guarantee)) return sparse;
  // In an MDS code elimination can do no more than `bounded`, and over a large alphabet it is slower.
  const Shape& shape = code.shape();
  if (shape.q > 2 && as_linear(code) != nullptr && guarantee.d == shape.n - shape.k + 1) {
    std::unique_ptr<Decoder> own = code.own_bounded_decoder();
    if (own && own->guarantee().d == guarantee.d) return restrict_to(guarantee, std::move(own));
  }
  std::unique_ptr<Decoder> decoder = cheapest_of({by_elimination(code, guarantee), by_search(code, guarantee)});
  if (!decoder) {
    refuse(R"("erasure" is not feasible for this {} code: it has too many words to search and no check matrix of )"
           R"(at most {} entries; use "bounded")",
           parameters_of(code), Matrix::kMaxEntries);
  }
  return decoder;
}

DecoderFamily erasure_family() {
  return {
      {.name = "erasure",
       .summary = "Solves for the erased symbols, and fails unless exactly one codeword fits. It corrects no errors.",
       .parameters = {},
       .example = R"("erasure")"},
      [](const Code& code, Arguments&) { return erasure_decoder(code); },
      /*needs_no_structure=*/true};
}

}  // namespace fecsim
