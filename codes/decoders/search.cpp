// Decoding by comparing with every codeword. It suits any small code, linear or not.
#include "codes/simd/search.hpp"

#include "codes/analysis/codewords.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The kernel needs a row for each position and symbol.
bool searches_batches(size_t n, size_t q) { return n * q <= size_t{1} << 18; }

class SearchDecoder : public Decoder {
 public:
  SearchDecoder(const Code& code, const Guarantee& guarantee)
      : Decoder(guarantee), q_(code.shape().q), codewords_(all_codewords(code)) {}

  std::optional<Word> decode(const Received& received) const override {
    size_t best = 0;
    size_t least = SIZE_MAX;
    bool tied = false;
    for (size_t index = 0; index < codewords_.rows(); ++index) {
      const size_t errors = count_errors(received, codewords_[index]);
      tied = errors == least || (tied && errors > least);
      if (errors < least) std::tie(best, least) = std::pair(index, errors);
    }
    if (solves() ? tied || least > 0 : fails() && !guarantee().covers(least, received.erasures.size()))
      return std::nullopt;
    return Word(codewords_[best].begin(), codewords_[best].end());
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    if (!searches_batches(words.length(), q_)) return Decoder::decode_batch(words, failed);
    Scratch scratch;
    const Batch nearest{.bits = scratch.zero_rows(words.bits.size()), .width = words.width};
    const Row tied = search_nearest(codewords_, mismatches_of(words, scratch), nearest);
    failed[0] = Row{};
    if (solves()) failed[0] = tied | ~agreeing_lanes(words, nearest.bits);
    if (fails()) failed[0] = ~within_guarantee(words, nearest.bits, guarantee());
    copy_lanes(~failed[0], nearest.bits, words.bits);
  }

 private:
  bool solves() const { return guarantee().beyond == Guarantee::Beyond::solves; }
  bool fails() const { return guarantee().beyond == Guarantee::Beyond::fails; }

  Rows mismatches_of(const Batch& words, Scratch& scratch) const {
    const size_t n = words.length();
    const Rows mismatches = scratch.rows(n * q_);
    for (size_t i = 0; i < n; ++i) {
      const Row present = words.erased.empty() ? Row::filled(true) : ~words.erased[i];
      for (Symbol symbol = 0; symbol < q_; ++symbol) {
        Row differs{};
        size_t place = words.width;
        for (const Row& bit : words.symbol(i)) differs |= (symbol >> --place & 1) != 0 ? ~bit : bit;
        mismatches[q_ * i + symbol] = differs & present;
      }
    }
    return mismatches;
  }

  size_t q_;
  Matrix codewords_;
};

}  // namespace

std::optional<Algorithm> by_search(const Code& code, const Guarantee& guarantee) {
  if (!can_list_codewords(code)) return std::nullopt;
  const Shape& shape = code.shape();
  const double steps_a_word =
      (2.5 * static_cast<double>(shape.n) + 30) * (searches_batches(shape.n, shape.q) ? 1 : kLanes);
  const size_t mismatch_steps = shape.q == 2 ? 0 : shape.n * shape.q * shape.width();
  return Algorithm{code_size(shape) * steps_a_word + static_cast<double>(mismatch_steps) + 200,
                   [&code, guarantee] { return std::make_unique<SearchDecoder>(code, guarantee); }};
}

}  // namespace fecsim
