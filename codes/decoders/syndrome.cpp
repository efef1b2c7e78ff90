// Decoding a linear code by looking up its syndrome in a table of coset leaders.
#include "codes/algebra/field_rows.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/coset_table.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/erasures/solver.hpp"
#include "codes/decoders/lane_lists.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/lookup.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// Decoding a small binary linear code straight to its messages.
// The message read from a word is linear in it. So one map gives the syndrome and the message as received, and a table
// gives what the coset leader changes in that.
class MessageLookup {
 public:
  static bool suits(const LinearCode& code) {
    return code.shape().q == 2 && code.shape().k < 32 && code.redundancy() <= 16;
  }

  MessageLookup(const LinearCode& code, const CosetTable& table) : MessageLookup(code, table, images_of_bits(code)) {}

  // The words must have no erasures.
  void decode(const Batch& words, const Output& output) const {
    const size_t n = words.bits.size();
    const size_t k = output.messages.bits.size();
    Row room[2 * 64];
    const Rows images(room, n);
    const Rows changes(room + n, k + 1);
    reading_.apply(words, {.bits = images});
    changes_.apply(images.first(n - k), changes);
    xor_rows(images.last(k), changes, output.messages.bits);
    output.failed[0] = changes.back();
  }

 private:
  MessageLookup(const LinearCode& code, const CosetTable& table, const Matrix& images)
      : reading_(code.field(), images), changes_(code.redundancy(), code.shape().k + 1, [&](uint32_t key) -> Positions {
          const uint32_t leader = table.find(key);
          if (leader == CosetTable::kNone) return {code.shape().k};
          Positions changed;
          for (size_t bit = 0; bit < code.shape().k; ++bit) {
            Symbol sum = 0;
            table.for_each_error(leader,
                                 [&](size_t position, Symbol) { sum ^= images[position][code.redundancy() + bit]; });
            if (sum != 0) changed.push_back(bit);
          }
          return changed;
        }) {}

  // For each position, its syndrome and then its message.
  static Matrix images_of_bits(const LinearCode& code) {
    const size_t n = code.shape().n;
    Scratch scratch;
    const Batch units{.bits = scratch.zero_rows(n)};
    for (size_t i = 0; i < n; ++i) units.bits[i].flip(i);
    const Batch images = scratch.batch(n, 1);
    code.form().syndrome_batch(units, images.slice(0, code.redundancy()));
    code.read_messages(units, images.slice(code.redundancy(), code.shape().k));
    Matrix matrix(n, n);
    for (size_t i = 0; i < n; ++i) std::ranges::copy(images.word(i), matrix[i].begin());
    return matrix;
  }

  LinearMap reading_;
  Lookup changes_;  // and then a row for failure
};

bool is_complete(const Guarantee& guarantee) { return guarantee.beyond == Guarantee::Beyond::nearest; }

size_t heaviest_leader(const Guarantee& guarantee) { return is_complete(guarantee) ? SIZE_MAX : guarantee.t; }

class SyndromeDecoder : public Decoder {
 public:
  SyndromeDecoder(const LinearCode& code, const Guarantee& guarantee)
      : Decoder(Traits{.guarantee = guarantee, .sees_only_errors = true}),
        code_(code),
        table_(code, heaviest_leader(guarantee)),
        solver_(code) {
    const size_t inputs = code.redundancy() * code.shape().width();
    const size_t outputs = code.shape().n * code.shape().width() + 1;
    const bool small = outputs <= 128 ? inputs <= 16 : inputs <= 10 && outputs <= 1024 && table_.weights().size() <= 2;
    if (small && (guarantee.t > 0 || is_complete(guarantee)))
      lookup_.emplace(inputs, outputs, [this](uint32_t key) { return rows_of_error(key); });
    if (lookup_ && MessageLookup::suits(code)) to_messages_.emplace(code, table_);
  }

  std::optional<Word> decode(const Received& received) const override {
    const bool complete = is_complete(guarantee());
    if (!complete && !guarantee().covers(0, received.erasures.size())) return std::nullopt;
    ErasureSolver::Solution solution = solver_.solve(received);
    if (solution.codeword) return solution.codeword;
    if (!complete && !guarantee().covers(1, received.erasures.size())) return std::nullopt;
    if (const size_t s = received.erasures.size(); !complete && s > 0 && is_quicker_to_guess_errors(s))
      return solver_.solve_with_errors(received, room_for_errors(s));

    Word word = received.symbols;
    const auto add = [&](size_t position, Symbol value) { word[position] = code_.field().add(word[position], value); };
    if (!mend(table_.key_of(code_.form().syndrome(word)), solution.independent, add)) return std::nullopt;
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
    const bool complete = is_complete(guarantee());
    const Row hopeful = complete ? erased : erased & has_room_for(0, words, guarantee());
    const Rows independent = scratch.rows(words.length());
    const Row unsolved = hopeful & solver_.solve_batch(words, hopeful, corrected.bits, independent).none;
    copy_lanes(hopeful & ~unsolved, corrected.bits, words.bits);
    const Row open = complete ? unsolved : unsolved & has_room_for(1, words, guarantee());
    failed[0] |= (erased & ~hopeful) | (unsolved & ~open);
    if (open.any()) failed[0] |= correct_errors_and_erasures(words, open, independent);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    if (to_messages_ && &code == &code_ && words.erased.empty() && output.words.empty())
      return to_messages_->decode(words, output);
    Decoder::decode_messages(code, words, output);
  }

 private:
  size_t room_for_errors(size_t erasures) const { return std::min(guarantee().t, (guarantee().d - 1 - erasures) / 2); }

  // Over a large alphabet the errors have fewer places to be than the erasures have values.
  bool is_quicker_to_guess_errors(size_t erasures) const {
    constexpr double kLookupsASolution = 20;
    const Shape& shape = code_.shape();
    return kLookupsASolution * ball_size(2, shape.n - erasures, room_for_errors(erasures)) <
           word_count(shape.q, erasures);
  }

  // The lightest leader that any values of the erased symbols leave.
  uint32_t lightest_leader(uint64_t key, std::span<const size_t> erasures) const {
    if (erasures.empty()) return table_.find(key);
    if (erasures.size() == 8) check_for_stop();
    uint32_t lightest = lightest_leader(key, erasures.subspan(1));
    for (Symbol value = 1; value < code_.shape().q; ++value)
      lightest = std::min(lightest, lightest_leader(table_.with_error(key, erasures[0], value), erasures.subspan(1)));
    return lightest;
  }

  // Calls `add(position, value)` for what makes a codeword with the fewest errors, and says whether the table has one.
  template <class Add>
  bool mend(uint64_t key, std::span<const size_t> erasures, const Add& add) const {
    uint32_t leader = erasures.empty() ? table_.find(key) : CosetTable::kNone;
    for (; !erasures.empty(); erasures = erasures.subspan(1)) {
      Symbol best = 0;
      leader = CosetTable::kNone;
      for (Symbol value = 0; value < code_.shape().q; ++value) {
        const uint32_t found = lightest_leader(table_.with_error(key, erasures[0], value), erasures.subspan(1));
        if (found < leader) std::tie(leader, best) = std::pair(found, value);
      }
      if (leader == CosetTable::kNone) return false;
      key = table_.with_error(key, erasures[0], best);
      add(erasures[0], best);
    }
    if (leader == CosetTable::kNone) return false;
    table_.for_each_error(leader, [&](size_t position, Symbol value) { add(position, code_.field().negate(value)); });
    return true;
  }

  // Returns the lanes that failed.
  Row correct_errors_and_erasures(const Batch& words, const Row& lanes, ConstRows independent) const {
    const bool complete = is_complete(guarantee());
    Row by_guessing{};
    for (size_t s = 1; !complete && guarantee().covers(1, s); ++s) {
      if (is_quicker_to_guess_errors(s))
        by_guessing |= lanes & erased_at_most(s, words) & ~erased_at_most(s - 1, words);
    }
    Scratch scratch;
    const Batch syndromes = code_.form().syndromes_of(words, scratch);
    const Batch mended{.bits = scratch.copy_of(words.bits), .width = words.width};
    Row solved = lanes & ~by_guessing;
    solved &= ~correct_by_lane(mended, syndromes.bits, solved, independent);
    if (!complete) solved &= within_guarantee(words, mended.bits, guarantee());
    copy_lanes(solved, mended.bits, words.bits);
    return (lanes & ~by_guessing & ~solved) | solver_.solve_batch_with_errors(words, by_guessing, guarantee());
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
    const Batch syndromes = code_.form().syndromes_of(words, scratch);
    if (guarantee().t == 0 && !is_complete(guarantee())) return or_all(syndromes.bits);
    if (!lookup_) return correct_by_lane(words, syndromes.bits, or_all(syndromes.bits), {});
    const Rows errors = scratch.rows(words.bits.size() + 1);
    lookup_->apply(syndromes.bits, errors);
    subtract_rows(code_.field(), words.bits, errors.first(words.bits.size()), words.bits);
    return errors.back();
  }

  Row correct_by_lane(const Batch& words, ConstRows syndromes, const Row& lanes, ConstRows erased) const {
    const size_t low_bits = std::min<size_t>(syndromes.size(), 32);
    PerLane<uint32_t> high;
    PerLane<uint32_t> low;
    rows_to_values(syndromes.first(syndromes.size() - low_bits), high);
    rows_to_values(syndromes.last(low_bits), low);
    Scratch scratch;
    LaneLists erasures(erased, scratch);
    Row failed{};
    lanes.for_each_lane([&](size_t lane) {
      const auto add = [&](size_t position, Symbol value) {
        if (words.width > 1)
          return words.set_symbol(position, lane, code_.field().add(words.symbol(position, lane), value));
        if (value != 0) words.bits[position].flip(lane);
      };
      if (!mend(uint64_t{high[lane]} << 32 | low[lane], erasures.of(lane), add)) failed.flip(lane);
    });
    return failed;
  }

  const LinearCode& code_;
  CosetTable table_;
  ErasureSolver solver_;
  std::optional<Lookup> lookup_;
  std::optional<MessageLookup> to_messages_;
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
