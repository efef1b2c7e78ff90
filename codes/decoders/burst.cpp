// Error trapping. A burst x^i B has the syndrome x^i B modulo g, so after i divisions by x the syndrome is B itself,
// which shows as a syndrome with few terms.
#include "codes/decoders/burst.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/analysis/burst_length.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The register, lowest power first, moves along a tape: a division by x clears its first cell with a multiple of g.
class BurstTrap : public Decoder {
 public:
  // A guarantee of one error would promise two erasures, so only the one erasure is claimed; `survives` knows more.
  BurstTrap(const Code& code, const LinearCode& linear, bool is_cyclic, size_t length)
      : Decoder(Traits{.guarantee = {.t = 0, .d = 2}, .sees_only_errors = true}),
        form_(linear.form()),
        generator_(generator_polynomial_of(linear)),
        codeword_syndrome_(form_.syndrome(code.encode(Word(code.shape().k)))),
        n_(form_.n()),
        r_(linear.redundancy()),
        length_(length),
        starts_(is_cyclic ? n_ : n_ - length + 1) {
    Polynomial top(is_cyclic ? n_ + 1 : 1);
    top.back() = 1;
    wrap_ = divide(form_.field(), std::move(top), generator_).remainder[0];
  }

  std::optional<Word> decode(const Received& received) const override {
    Word tape = tape_of(syndrome_of(received.symbols));
    for (size_t i = 0; i < starts_; ++i) {
      const WordView cells = WordView(tape).subspan(i, r_);
      if (std::ranges::all_of(cells.subspan(length_), std::logical_not()))
        return without_burst(received.symbols, i, cells);
      divide_by_x(tape, i);
    }
    return std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch syndromes = form_.syndromes_of(words, scratch);
    const Rows constant = scratch.rows(words.width);
    for (size_t j = 0; j < r_; ++j) {
      if (codeword_syndrome_[j] == 0) continue;
      set_in_every_lane(codeword_syndrome_[j], constant);
      subtract_rows(form_.field(), syndromes.symbol(j), constant, syndromes.symbol(j));
    }
    failed[0] =
        form_.field().q() == 2 ? trap_bits(syndromes.bits, words.bits) : decode_lanes(words, or_all(syndromes.bits));
  }

  bool survives(const Damage& damage) const override {
    return damage.errors + damage.erasures <= 1 || damage.span <= length_;
  }

 protected:
  size_t position_of(size_t power) const { return n_ - 1 - power % n_; }

  Word syndrome_of(WordView word) const {
    Word syndrome = form_.syndrome(word);
    form_.field().add_multiple(syndrome, form_.field().negate(1), codeword_syndrome_);
    return syndrome;
  }

  Word tape_of(Word syndrome) const {
    std::ranges::reverse(syndrome);
    syndrome.resize(starts_ + r_);
    return syndrome;
  }

  void divide_by_x(Word& tape, size_t start) const {
    const Field& field = form_.field();
    field.add_multiple(std::span(tape).subspan(start, r_ + 1), field.negate(field.divide(tape[start], generator_[0])),
                       generator_);
  }

  Word without_burst(Word word, size_t start, WordView cells) const {
    const Field& field = form_.field();
    for (size_t j = 0; j < length_; ++j) {
      Symbol& symbol = word[position_of(start + j)];
      symbol = field.subtract(symbol, start + j < n_ ? cells[j] : field.multiply(cells[j], wrap_));
    }
    return word;
  }

  // Returns the lanes in which nothing was trapped.
  Row trap_bits(ConstRows syndromes, Rows bits) const {
    Scratch scratch;
    const Rows tape = scratch.zero_rows(starts_ + r_);
    std::reverse_copy(syndromes.begin(), syndromes.end(), tape.begin());
    Row open = or_all(syndromes);
    for (size_t i = 0; i < starts_ && open.any(); ++i) {
      const Row trapped = open & ~or_all(tape.subspan(i + length_, r_ - length_));
      if (trapped.any()) {
        for (size_t j = 0; j < length_; ++j) bits[position_of(i + j)] ^= trapped & tape[i + j];
        open ^= trapped;
      }
      const Row lowest = tape[i];
      for (size_t j = 1; j <= r_; ++j) {
        if (generator_[j] != 0) tape[i + j] ^= lowest;
      }
    }
    return open;
  }

  const SystematicForm& form_;
  Polynomial generator_;
  Word codeword_syndrome_;  // not zero where the code is shifted
  size_t n_;
  size_t r_;
  size_t length_;
  size_t starts_;    // in a cyclic code, a burst may run off one end and on at the other
  Symbol wrap_ = 1;  // x^n modulo g
};

// A second tape holds the syndrome of the unsent symbol. A burst is trapped where some multiple of that tape clears the
// rest of the register. Several may be, and the one with the fewest errors is taken.
class PuncturedTrap : public BurstTrap {
 public:
  PuncturedTrap(const BurstTrap& trap, size_t unsent) : BurstTrap(trap), unsent_(unsent) {
    Word unit(n_);
    unit[unsent] = 1;
    unsent_tape_ = tape_of(form_.syndrome(unit));
    traits_.identity = "solves for the unsent symbol";
  }

  std::optional<Word> decode(const Received& received) const override {
    const Field& field = form_.field();
    Word tape = tape_of(syndrome_of(received.symbols));
    Word of_unsent = unsent_tape_;
    Word cells(r_);
    std::optional<Word> best;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < starts_ && fewest > 0; divide_by_x(tape, i), divide_by_x(of_unsent, i), ++i) {
      size_t pivot = i + length_;
      while (pivot < i + r_ && of_unsent[pivot] == 0) ++pivot;
      const Symbol correction = pivot < i + r_ ? field.negate(field.divide(tape[pivot], of_unsent[pivot])) : 0;
      std::copy_n(&tape[i], r_, cells.begin());
      field.add_multiple(cells, correction, WordView(of_unsent).subspan(i, r_));
      if (!std::ranges::all_of(WordView(cells).subspan(length_), std::logical_not())) continue;
      size_t errors = 0;
      for (size_t j = 0; j < length_; ++j) errors += cells[j] != 0 && position_of(i + j) != unsent_ ? 1 : 0;
      if (errors >= fewest) continue;
      fewest = errors;
      best = without_burst(received.symbols, i, cells);
      (*best)[unsent_] = field.add((*best)[unsent_], correction);
    }
    return best;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    failed[0] = decode_lanes(words, Row::filled(true));
  }
  bool survives(const Damage& damage) const override { return damage.errors + damage.erasures == 0; }

 private:
  size_t unsent_;
  Word unsent_tape_;
};

std::unique_ptr<Decoder> make_burst_trapping(const Code& code, Arguments& arguments) {
  const LinearCode* linear = code.shape().words_per_trial == 1 ? linear_part(code) : nullptr;
  Budget budget = Budget::unlimited();
  const Shifts shifts = linear ? shifts_of(*linear, budget) : Shifts::none;
  if (shifts == Shifts::none) {
    refuse(R"("burst" needs a cyclic or shortened cyclic code, such as "cyclic", "bch", "reed_solomon" or "crc", and )"
           R"(this {} code is neither; use another decoder)",
           parameters_of(code));
  }
  const size_t longest = longest_corrected_burst(*linear);
  if (longest == 0) {
    refuse(R"(this {} code is not proven to correct even a burst of 1; use the decoder "detect")", parameters_of(code));
  }
  const size_t length = arguments.count_or("length", longest);
  if (length > longest) {
    arguments.refuse("length", "{} is too long: the longest burst that this {} code is proven to correct is {}", length,
                     parameters_of(code), longest);
  }
  return std::make_unique<BurstTrap>(code, *linear, shifts == Shifts::cyclic, length);
}

}  // namespace

std::shared_ptr<const Decoder> trapping_around(const Positions& unsent, std::shared_ptr<const Decoder> decoder) {
  const auto* trap = dynamic_cast<const BurstTrap*>(decoder.get());
  if (trap == nullptr || unsent.size() != 1) return decoder;
  return std::make_shared<PuncturedTrap>(*trap, unsent[0]);
}

// `burst_family` is the channel.
DecoderFamily burst_trapping_family() {
  return {{.name = "burst",
           .summary = "Error trapping for cyclic and shortened cyclic codes: corrects one burst, and otherwise fails.",
           .parameters = {Parameter::integer("length", "longest burst in symbols; by default the most the code allows",
                                             1, kMaxLength)
                              .optional()},
           .example = R"({"type": "burst", "length": 3})"},
          make_burst_trapping,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
