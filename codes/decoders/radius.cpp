#include "codes/decoders/radius.hpp"

#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class Restricted : public Decoder {
 public:
  Restricted(const Guarantee& guarantee, std::unique_ptr<Decoder> inner)
      : Decoder(guarantee), inner_(std::move(inner)) {}

  std::optional<Word> decode(const Received& received) const override {
    std::optional<Word> codeword = inner_->decode({received.symbols, received.erasures});
    return codeword && within_guarantee(received, *codeword, guarantee()) ? codeword : std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch candidate{.bits = scratch.copy_of(words.bits), .width = words.width, .erased = words.erased};
    inner_->decode_batch(candidate, failed);
    failed[0] |= ~within_guarantee(words, candidate.bits, guarantee());
    copy_lanes(~failed[0], candidate.bits, words.bits);
  }

  std::vector<Step> explain(const Received& received) const override { return inner_->explain(received); }

 private:
  std::unique_ptr<Decoder> inner_;
};

class Filling : public Decoder {
 public:
  explicit Filling(std::unique_ptr<Decoder> inner) : Decoder(inner->guarantee()), inner_(std::move(inner)) {}

  std::optional<Word> decode(const Received& received) const override {
    Received filled{.symbols = received.symbols};
    for (const Symbol bit : {0, 1}) {
      for (const size_t position : received.erasures) filled.symbols[position] = bit;
      std::optional<Word> codeword = inner_->decode(filled);
      if (codeword && within_guarantee(received, *codeword, guarantee())) return codeword;
    }
    return std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    if (!or_all(words.erased).any()) return inner_->decode_batch({.bits = words.bits}, failed);
    Scratch scratch;
    const Batch candidate{.bits = scratch.copy_of(words.bits)};
    const auto try_candidate = [&](const Row& open) {
      inner_->decode_batch(candidate, failed);
      const Row solved = open & ~failed[0] & within_guarantee(words, candidate.bits, guarantee());
      copy_lanes(solved, candidate.bits, words.bits);
      return open & ~solved;
    };
    Row open = try_candidate(Row::filled(true));
    if (open.any()) {
      or_rows(words.bits, words.erased, candidate.bits);
      open = try_candidate(open);
    }
    failed[0] = open;
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    words.erased.empty() ? inner_->decode_messages(code, {.bits = words.bits}, output)
                         : Decoder::decode_messages(code, words, output);
  }

  std::vector<Step> explain(const Received& received) const override { return inner_->explain(received); }

 private:
  std::unique_ptr<Decoder> inner_;
};

}  // namespace

Rows wrong_symbols(const Batch& received, ConstRows candidate, Scratch& scratch) {
  const Rows differences = scratch.rows(candidate.size());
  const Rows errors = differences.first(received.length());
  xor_rows(received.bits, candidate, differences);
  if (received.width > 1) or_groups(differences, errors);
  if (!received.erased.empty()) and_not_rows(errors, received.erased, errors);
  return errors;
}

Row within_guarantee(const Batch& received, ConstRows candidate, const Guarantee& guarantee) {
  const size_t places = std::bit_width(received.length());
  Scratch scratch;
  const Rows errors = wrong_symbols(received, candidate, scratch);

  // The errors' digits stand one place up, so that adding the erasures gives 2 e + s.
  const Rows load = scratch.zero_rows(places + 1);
  count_by_lane(errors, load.subspan(1));
  const Row few_errors = at_most(load.subspan(1), guarantee.t);
  if (received.erased.empty()) return few_errors;
  const Rows erasures = scratch.rows(places);
  count_by_lane(received.erased, erasures);
  add_by_lane(erasures, load);
  return few_errors & at_most(load, guarantee.d - 1);
}

Row agreeing_lanes(const Batch& received, ConstRows candidate) {
  Scratch scratch;
  return ~or_all(wrong_symbols(received, candidate, scratch));
}

Row erased_at_most(size_t most, const Batch& words) {
  Scratch scratch;
  const Rows digits = scratch.rows(std::bit_width(words.erased.size()));
  count_by_lane(words.erased, digits);
  return at_most(digits, most);
}

Row has_room_for(size_t errors, const Batch& words, const Guarantee& guarantee) {
  return guarantee.covers(errors, 0) ? erased_at_most(guarantee.d - 1 - 2 * errors, words) : Row{};
}

bool within_guarantee(const Received& received, WordView candidate, const Guarantee& guarantee) {
  return guarantee.covers(count_errors(received, candidate), received.erasures.size());
}

std::unique_ptr<Decoder> restrict_to(const Guarantee& guarantee, std::unique_ptr<Decoder> inner) {
  return std::make_unique<Restricted>(guarantee, std::move(inner));
}

std::unique_ptr<Decoder> with_erasures_by_filling(std::unique_ptr<Decoder> inner) {
  return std::make_unique<Filling>(std::move(inner));
}

}  // namespace fecsim
