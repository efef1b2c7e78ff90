// Decoding a linear code by looking up its syndrome in a table of coset leaders.
#include "codes/algebra/field_rows.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/coset_table.hpp"
#include "codes/core/kernels/lookup.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/core/kernels/transpose.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/erasure_solver.hpp"
#include "codes/decoders/radius.hpp"

namespace fecsim {
namespace {

bool is_complete(const Guarantee& guarantee) { return guarantee.beyond == Guarantee::Beyond::nearest; }

size_t heaviest_leader(const Guarantee& guarantee) { return is_complete(guarantee) ? SIZE_MAX : guarantee.t; }

class SyndromeDecoder : public Decoder {
 public:
  SyndromeDecoder(const LinearCode& code, const Guarantee& guarantee)
      : Decoder(guarantee), code_(code), table_(code, heaviest_leader(guarantee)), solver_(code) {
    const size_t inputs = code.redundancy() * code.shape().width();
    const size_t outputs = code.shape().n * code.shape().width() + 1;
    const bool small = outputs <= 128 ? inputs <= 16 : inputs <= 10 && outputs <= 1024 && table_.weights().size() <= 2;
    if (small && (guarantee.t > 0 || is_complete(guarantee)))
      lookup_.emplace(inputs, outputs, [this](uint32_t key) { return rows_of_error(key); });
  }

  std::optional<Word> decode(const Received& received) const override {
    const bool complete = is_complete(guarantee());
    if (!complete && !guarantee().covers(0, received.erasures.size())) return std::nullopt;
    ErasureSolver::Solution solution = solver_.solve(received);
    if (solution.codeword) return solution.codeword;
    if (!complete && !guarantee().covers(1, received.erasures.size())) return std::nullopt;
    if (!complete && !received.erasures.empty()) {
      // Over a large alphabet the errors have fewer places to be than the erasures have values.
      constexpr double kLookupsASolution = 20;
      const Shape& shape = code_.shape();
      const size_t s = received.erasures.size();
      const size_t errors = std::min(guarantee().t, (guarantee().d - 1 - s) / 2);
      if (kLookupsASolution * ball_size(2, shape.n - s, errors) < word_count(shape.q, s)) {
        return solver_.solve_with_errors(received, errors);
      }
    }

    auto [word, leader] = lightest_filling(received.symbols, solution.independent);
    if (leader == CosetTable::kNone) return std::nullopt;
    table_.for_each_error(leader, [&, &word = word](size_t position, Symbol value) {
      word[position] = code_.field().subtract(word[position], value);
    });
    if (!complete && !within_guarantee(received, word, guarantee())) return std::nullopt;
    return word;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    const Row erased = words.erased.empty() ? Row{} : or_all(words.erased);
    if (!erased.any()) {
      failed[0] = correct_errors(words);
      return;
    }
    Scratch scratch;
    const Batch corrected{.bits = scratch.copy_of(words.bits), .width = words.width};
    failed[0] = correct_errors(corrected) & ~erased;
    copy_lanes(~erased, corrected.bits, words.bits);
    Row open = erased;
    if (is_complete(guarantee()) && solver_.solves_batches()) {
      open &= solver_.solve_batch(words, corrected.bits).none;
      copy_lanes(erased & ~open, corrected.bits, words.bits);
    }
    failed[0] |= decode_lanes(words, open);
  }

  bool sees_only_errors() const override { return true; }

 private:
  // Tries every value of the erased symbols, for the one that leaves the fewest errors.
  std::pair<Word, uint32_t> lightest_filling(const Word& symbols, const Positions& erasures) const {
    const uint64_t unfilled = table_.key_of(code_.form().syndrome(symbols));
    std::pair<Word, uint32_t> best{symbols, CosetTable::kNone};
    Word values(erasures.size());
    do {
      uint64_t key = unfilled;
      for (size_t i = 0; i < values.size(); ++i) key = table_.with_error(key, erasures[i], values[i]);
      if (table_.find(key) >= best.second) continue;
      best.second = table_.find(key);
      for (size_t i = 0; i < values.size(); ++i) best.first[erasures[i]] = values[i];
    } while (next_word(values, code_.shape().q));
    return best;
  }

  // The row after the word's last stands for failure.
  Positions rows_of_error(uint32_t key) const {
    const size_t width = code_.shape().width();
    const uint32_t leader = table_.find(key);
    if (leader == CosetTable::kNone) return {code_.shape().n * width};
    Positions rows;
    table_.for_each_error(leader, [&](size_t position, Symbol value) {
      for (; value != 0; value &= value - 1) rows.push_back((position + 1) * width - 1 - std::countr_zero(value));
    });
    return rows;
  }

  // Returns the lanes that failed.
  Row correct_errors(const Batch& words) const {
    Scratch scratch;
    const Batch syndromes = scratch.batch(code_.redundancy(), words.width);
    code_.form().syndrome_batch(words, syndromes);
    if (guarantee().t == 0 && !is_complete(guarantee())) return or_all(syndromes.bits);
    if (!lookup_) return correct_by_lane(words, syndromes.bits);
    const Rows errors = scratch.rows(words.bits.size() + 1);
    lookup_->apply(syndromes.bits, errors);
    subtract_rows(code_.field(), words.bits, errors.first(words.bits.size()), words.bits);
    return errors.back();
  }

  Row correct_by_lane(const Batch& words, ConstRows syndromes) const {
    const size_t low_bits = std::min<size_t>(syndromes.size(), 32);
    PerLane<uint32_t> high;
    PerLane<uint32_t> low;
    rows_to_values(syndromes.first(syndromes.size() - low_bits), high);
    rows_to_values(syndromes.last(low_bits), low);
    Row failed{};
    or_all(syndromes).for_each_lane([&](size_t lane) {
      const uint32_t leader = table_.find(uint64_t{high[lane]} << 32 | low[lane]);
      if (leader == CosetTable::kNone) return failed.flip(lane);
      table_.for_each_error(leader, [&](size_t position, Symbol value) {
        if (words.width == 1) return words.bits[position].flip(lane);
        words.set_symbol(position, lane, code_.field().subtract(words.symbol(position, lane), value));
      });
    });
    return failed;
  }

  const LinearCode& code_;
  CosetTable table_;
  ErasureSolver solver_;
  std::optional<Lookup> lookup_;
};

}  // namespace

std::optional<Algorithm> by_coset_table(const Code& code, const Guarantee& guarantee) {
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr) return std::nullopt;
  const double leaders = CosetTable::size_for(*linear, heaviest_leader(guarantee));
  if (leaders > CosetTable::kMostLeaders) return std::nullopt;
  const size_t key_bits = linear->redundancy() * code.shape().width();
  const double cost = key_bits <= 6 ? 150 : key_bits <= 16 ? 2000 : 30000;
  return Algorithm{cost, [linear, guarantee]() -> std::unique_ptr<Decoder> {
                     auto decoder = std::make_unique<SyndromeDecoder>(*linear, guarantee);
                     if (is_complete(guarantee) || linear->shape().q != 2) return decoder;
                     return with_erasures_by_filling(std::move(decoder));
                   }};
}

}  // namespace fecsim
