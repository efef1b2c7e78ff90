// An inner word of distance d that was decoded with e changes and s erasures has reliability r = d - 2 e - s, or 0.
// In units of 2 e + s, the channel then spent at least d - r on it if it is right, and d + r if it is wrong. If it
// spent less in all than the sum of the D least inner distances, for an outer distance D, then averaging over the
// thresholds shows that one trial delivers the sent word, and every other codeword costs more (Forney).
#include "codes/combine/gmd.hpp"

#include <numeric>

#include "codes/combine/concatenation.hpp"
#include "codes/core/batch.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/decoders/soft/gmd.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {
namespace {

// a - b in every lane, least significant row first. Returns the lanes in which b is the greater.
Row subtract_by_lane(ConstRows a, ConstRows b, Rows difference) {
  Row borrow{};
  for (size_t i = 0; i < difference.size(); ++i) {
    const Row unequal = a[i] ^ b[i];
    const Row next = select(unequal, b[i], borrow);
    difference[i] = unequal ^ borrow;
    borrow = next;
  }
  return borrow;
}

// Erases what is no more reliable than `level`, and returns the lanes in which that is something new.
Row erase_up_to(size_t level, const Batch& words, const Batch& reliabilities, const Batch& trial) {
  Row changed{};
  for (size_t i = 0; i < trial.erased.size(); ++i) {
    const Row erased = at_most(reliabilities.symbol(i), level);
    changed |= erased ^ trial.erased[i];
    trial.erased[i] = erased;
    for (size_t bit = i * words.width; bit < (i + 1) * words.width; ++bit) trial.bits[bit] = words.bits[bit] & ~erased;
  }
  return changed;
}

void cost_of(const Batch& trial, const Batch& words, const Batch& reliabilities, Rows cost) {
  Scratch scratch;
  const Rows changed = wrong_symbols({.bits = words.bits, .width = words.width}, trial.bits, scratch);
  const Rows terms = scratch.rows(changed.size());
  const Rows count = scratch.rows(std::bit_width(changed.size()));
  std::ranges::fill(cost, Row{});
  for (size_t place = 0; place < reliabilities.width; ++place) {
    for (size_t i = 0; i < terms.size(); ++i) terms[i] = changed[i] & reliabilities.symbol(i)[place];
    count_by_lane(terms, count);
    add_by_lane(count, cost.subspan(place));
  }
}

// Forney's trials: decode with more and more of the least reliable symbols erased, and keep the best result.
// Trial j erases the symbols whose reliability is at most j, so those of reliability 0 are always erased. A result
// costs the reliabilities of the symbols that it changes, and the first of the cheapest wins.
// It works in place, on words that are one a trial. The rows of a reliability are least significant first, and none
// is above `most`. Returns the lanes in which every trial failed.
Row best_of_erasure_trials(const Decoder& decoder, const Batch& words, const Batch& reliabilities, size_t most) {
  const size_t n = words.length();
  Scratch scratch;
  const Batch trial{.bits = scratch.rows(words.bits.size()), .width = words.width, .erased = scratch.zero_rows(n)};
  const Rows best = scratch.copy_of(words.bits);
  const Rows least = scratch.zero_rows(std::bit_width(n) + reliabilities.width);
  const Rows cost = scratch.rows(least.size());
  const Rows difference = scratch.rows(least.size());
  const Rows failed = scratch.rows(1);
  Row found{};
  Row open = Row::filled(true);
  for (size_t level = 0; level < most && open.any(); ++level) {
    const Row changed = erase_up_to(level, words, reliabilities, trial);
    Row all_erased = Row::filled(true);
    for (const Row& row : trial.erased) all_erased &= row;
    open &= ~all_erased;
    if (level > 0 && !(changed & open).any()) continue;
    check_for_stop();
    decoder.decode_batch(trial, failed);
    cost_of(trial, words, reliabilities, cost);
    const Row better = open & ~failed[0] & (~found | subtract_by_lane(cost, least, difference));
    copy_lanes(better, trial.bits, best);
    copy_lanes(better, cost, least);
    found |= better;
    open &= ~found | or_all(least);
  }
  std::ranges::copy(best, words.bits.begin());
  return ~found;
}

// Damage to a block counts once for each symbol that an outer word has in it.
Guarantee gmd_guarantee(const Concatenation& parts, const InnerDecoders& inner, const Guarantee& outer) {
  const size_t share = (parts.symbols_a_block() + parts.depth() - 1) / parts.depth();
  std::vector<size_t> distances;
  distances.reserve(parts.blocks());
  for (size_t block = 0; block < parts.blocks(); ++block)
    distances.push_back(least_uncovered(inner[block].guarantee()));
  const size_t sum = sum_of_least(distances, share, least_uncovered(outer));
  return Guarantee::up_to((sum + share - 1) / share, Guarantee::Beyond::unknown);
}

// A batch holds a symbol highest digit first, and the arithmetic in lanes takes the lowest first.
void turn_digits_round(const Batch& numbers) {
  for (size_t i = 0; i < numbers.length(); ++i) std::ranges::reverse(numbers.symbol(i));
}

// The reliability of a word that needed no change.
size_t most_reliable(const Decoder& decoder) { return std::max<size_t>(least_uncovered(decoder.guarantee()), 1); }

// d - 2 e - s, or 0 where that is negative or the decoder failed.
void reliability_of(const Batch& received, ConstRows decoded, const Row& failed, size_t d, Rows reliability) {
  const size_t n = received.length();
  Scratch scratch;
  const Rows errors = wrong_symbols(received, decoded, scratch);
  const Rows load = scratch.zero_rows(std::max<size_t>(std::bit_width(n) + 1, reliability.size()));
  count_by_lane(errors, load.subspan(1, std::bit_width(n)));
  if (!received.erased.empty()) {
    const Rows erasures = scratch.rows(std::bit_width(n));
    count_by_lane(received.erased, erasures);
    add_by_lane(erasures, load);
  }
  const Rows margin = scratch.rows(load.size());
  for (size_t i = 0; i < margin.size(); ++i) margin[i] = Row::filled((d >> i & 1) != 0);
  const Row trusted = ~(subtract_by_lane(margin, load, margin) | failed);
  for (size_t i = 0; i < reliability.size(); ++i) reliability[i] = margin[i] & trusted;
}

class Gmd : public InPlaceDecoder {
 public:
  Gmd(const Concatenation& parts, InnerDecoders inner, std::shared_ptr<const Decoder> outer)
      : InPlaceDecoder(parts.shape(), inner.traits_with(gmd_guarantee(parts, inner, outer->guarantee()), parts)),
        parts_(parts),
        inner_(std::move(inner)),
        outer_(std::move(outer)) {
    for (const auto& decoder : inner_.distinct()) most_ = std::max(most_, most_reliable(*decoder));
    // The margins use soft values even where the inner decoders do not.
    traits_.input = std::max(traits_.input, Input::values);
    traits_.value_of_a_sign = 0;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    parts_.deliver(decode_stream(words, failed, scratch), failed, words);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const Batch messages = parts_.outer_messages(scratch);
    parts_.stream().read_messages(decode_stream(words, output.failed, scratch), messages);
    parts_.write_messages(messages, output.messages);
    deliver_messages(code, output);
  }

  std::vector<Step> explain(const Received& received) const override {
    Scratch scratch;
    const auto [stream, reliabilities] = after_inner(scratch.batch_of(received, parts_.shape().width()), scratch);
    turn_digits_round(reliabilities);
    return {{"outer_symbols", stream.word(0)}, {"reliabilities", reliabilities.word(0)}};
  }

 private:
  size_t symbols() const { return parts_.stream().shape().trial_length(); }

  // A symbol is as reliable as the weakest block that has a part of it.
  std::vector<float> by_symbol(const std::vector<float>& by_block) const {
    std::vector<float> least(symbols());
    for (size_t i = 0; i < least.size(); ++i) {
      const auto [first, end] = parts_.pieces_under(i);
      least[i] = *std::min_element(by_block.begin() + first, by_block.begin() + end);
    }
    return least;
  }

  size_t most_reliability(const Batch& words) const { return words.soft.empty() ? most_ : kMarginLevels; }

  // The outer symbols, and the reliability of each.
  std::pair<Batch, Batch> after_inner(const Batch& words, Scratch& scratch) const {
    const Batch decoded{.bits = scratch.copy_of(words.bits), .width = words.width, .erased = words.erased};
    const Batch reliabilities = scratch.batch(symbols(), std::bit_width(most_reliability(words)));
    if (words.soft.empty()) {
      decode_inner(words, decoded, reliabilities);
    } else {
      decode_inner_softly(words, decoded, reliabilities);
    }
    return {parts_.read_stream(decoded, scratch), reliabilities};
  }

  // An outer word that fails is left as the inner decoders made it.
  Batch decode_stream(const Batch& words, Rows failed, Scratch& scratch) const {
    const auto [stream, reliabilities] = after_inner(words, scratch);
    const Batch word = scratch.batch(parts_.interleaving().length(), stream.width);
    const Batch own = scratch.batch(word.length(), reliabilities.width);
    for (size_t i = 0; i < failed.size(); ++i) {
      gather(stream, parts_.interleaving().places_of(i), word);
      gather(reliabilities, parts_.interleaving().places_of(i), own);
      failed[i] = best_of_erasure_trials(*outer_, word, own, most_reliability(words));
      scatter(word, parts_.interleaving().places_of(i), stream);
    }
    return stream;
  }

  void decode_inner(const Batch& words, const Batch& decoded, const Batch& reliabilities) const {
    const size_t n = parts_.block_length();
    Scratch scratch;
    const Rows lost = scratch.rows(1);
    const Batch by_block = scratch.batch(parts_.blocks(), reliabilities.width);
    for (size_t block = 0; block < by_block.length(); ++block) {
      const Batch word = decoded.slice(block * n, n);
      inner_[block].decode_batch(word, lost);
      reliability_of(words.slice(block * n, n), word.bits, lost[0], most_reliable(inner_[block]),
                     by_block.symbol(block));
    }
    const Rows difference = scratch.rows(reliabilities.width);
    for (size_t i = 0; i < reliabilities.length(); ++i) {
      const auto [first, end] = parts_.pieces_under(i);
      const Rows least = reliabilities.symbol(i);
      std::ranges::copy(by_block.symbol(first), least.begin());
      for (size_t block = first + 1; block < end; ++block)
        copy_lanes(subtract_by_lane(by_block.symbol(block), least, difference), by_block.symbol(block), least);
    }
  }

  void decode_inner_softly(const Batch& words, const Batch& decoded, const Batch& reliabilities) const {
    const size_t n = parts_.block_length();
    std::vector<std::vector<float>> margins(kLanes);
    std::vector<float> agreements(n * words.width);
    for (size_t block = 0; block < parts_.blocks(); ++block) {
      const Beliefs soft = words.slice(block * n, n).soft;
      Batch word = decoded.slice(block * n, n);
      if (inner_[block].traits().input != Input::signs) word.soft = soft;
      check_for_stop();
      Row lost{};
      inner_[block].decode_batch(word, {&lost, 1});
      for (size_t lane = 0; lane < kLanes; ++lane) {
        for (size_t bit = 0; bit < soft.size(); ++bit)
          agreements[bit] = word.bits[bit][lane] ? -soft[bit][lane] : soft[bit][lane];
        margins[lane].push_back(
            lost[lane] ? kMarginOfFailure : least_margin(agreements, std::max<size_t>(inner_[block].guarantee().d, 1)));
      }
    }
    std::vector<Word> levels(kLanes);
    for (size_t lane = 0; lane < kLanes; ++lane) levels[lane] = levels_of(by_symbol(margins[lane]));
    reliabilities.set_words(levels);
    turn_digits_round(reliabilities);
  }

  const Concatenation& parts_;
  InnerDecoders inner_;
  std::shared_ptr<const Decoder> outer_;
  size_t most_ = 1;  // reliability
};

std::unique_ptr<Decoder> of_plain_code(const Code& code) {
  if (!std::has_single_bit(code.shape().q) || code.shape().words_per_trial > 1) {
    refuse(R"("gmd" takes its reliabilities from an inner code, or from the soft values of one word of bits, and this )"
           R"({} code has neither; use "{}")",
           parameters_of(code), code.default_decoder());
  }
  return soft_gmd_decoder(code);
}

std::unique_ptr<Decoder> make_gmd(const Code& code, Arguments&) {
  const auto* concatenated = dynamic_cast<const ConcatenatedCode*>(&code);
  if (concatenated == nullptr) return of_plain_code(code);
  const Concatenation& parts = concatenated->concatenation();
  if (parts.outer().code->shape().words_per_trial > 1 || parts.inner_code(0).shape().words_per_trial > 1) {
    refuse(R"("gmd" needs parts of one word each; interleave with "depth" or round the whole code, or use "staged")");
  }
  return std::make_unique<Gmd>(parts, InnerDecoders(parts), parts.outer().decoder());
}

}  // namespace

float least_margin(std::span<float> agreements, size_t d) {
  const std::span<float> least = agreements.first(std::min(d, agreements.size()));
  std::partial_sort(agreements.begin(), least.end(), agreements.end());
  return std::accumulate(least.begin(), least.end(), 0.0F);
}

Word levels_of(std::span<const float> margins) {
  const float largest = std::ranges::max(margins);
  float least = largest;
  for (const float margin : margins) least = margin == kMarginOfFailure ? least : std::min(least, margin);
  Word levels;
  for (const float margin : margins) {
    const float share = margin > least ? (margin - least) / (largest - least) : 0;
    levels.push_back(margin == kMarginOfFailure ? 0 : 1 + static_cast<Symbol>(share * (kMarginLevels - 1)));
  }
  return levels;
}

std::unique_ptr<Decoder> bounded_gmd_decoder(const Concatenation& parts) {
  const auto bounded = [](const Layer& layer) { return bounded_decoder(*layer.code); };
  return std::make_unique<Gmd>(parts, InnerDecoders(parts, bounded), bounded(parts.outer()));
}

DecoderFamily gmd_family() {
  return {{.name = "gmd",
           .summary = "Generalised minimum distance decoding of a concatenated code: tries the outer decoder with more "
                      "and more of the least reliable symbols erased. It corrects up to half the designed distance. "
                      "On soft values it serves any code with a bounded decoder.",
           .parameters = {},
           .example = R"("gmd")"},
          make_gmd,
          /*needs_no_structure=*/true,
          /*gains_by_structure=*/true};
}

}  // namespace fecsim
