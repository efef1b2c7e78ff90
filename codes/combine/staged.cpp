// The decoder `staged`, and its two stages on a concatenated code.
#include "codes/combine/staged.hpp"

#include "codes/analysis/probing.hpp"
#include "codes/combine/inner_stage.hpp"
#include "codes/core/family.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// What the outer decoder of a concatenation gets of an inner word that failed.

constexpr size_t kTriedLanes = 64;

// The message symbols of failed words that were erased, for a run of inner trials of n symbols. One that is not among
// the `places` of the word counts as erased if any symbol is.
Rows erased_messages(const Positions& places, ConstRows erased, size_t n, ConstRows failed, Scratch& scratch) {
  const Rows flags = scratch.rows(erased.size() / n * places.size());
  for (size_t block = 0; block < erased.size() / n; ++block) {
    const ConstRows own = erased.subspan(block * n, n);
    const Row any = or_all(own);
    for (size_t i = 0; i < places.size(); ++i)
      flags[block * places.size() + i] = places[i] == kNowhere ? any : own[places[i]];
  }
  keep_groups(failed, flags);
  return flags;
}

// Summed over some failed words, with 2 for a wrong outer symbol and 1 for an erased one.
struct FailureCosts {
  uint64_t words = 0;
  uint64_t passing = 0;
  uint64_t erasing = 0;
};

void hit_symbols(size_t hits, size_t q, SplitMix& random, const Batch& words) {
  for (size_t lane = 0; lane < kTriedLanes; ++lane) {
    Positions places = random_order(words.length(), random.next());
    places.resize(hits);
    for (const size_t place : places) {
      const uint64_t other = (words.symbol(place, lane) + 1 + random.below(q - 1)) % q;
      words.set_symbol(place, lane, words.erased.empty() ? static_cast<Symbol>(other) : 0);
      if (!words.erased.empty()) words.erased[place].flip(lane);
    }
  }
}

// On the first block, with so many wrong or erased symbols in each word.
FailureCosts costs_with(size_t hits, bool erases, const Concatenation& parts, const Decoder& decoder) {
  const Code& code = parts.inner_code(0);
  const Shape& shape = code.shape();
  Scratch scratch;
  SplitMix random(hits);
  const Batch sent = random_messages(shape, random, scratch);
  Batch words = scratch.batch(shape.trial_length(), shape.width());
  code.encode_batch(sent, words);
  words.erased = scratch.zero_rows(erases ? words.length() : 0);
  hit_symbols(std::min(hits * shape.words_per_trial, words.length()), shape.q, random, words);
  const Output output{scratch.batch_like(sent, sent.length()), scratch.rows(shape.words_per_trial),
                      Row::first(kTriedLanes)};
  decoder.decode_messages(code, words, output);

  const size_t k = sent.length();
  const Rows wrong = scratch.rows(k);
  xor_rows(sent.bits, output.messages.bits, sent.bits);
  or_groups(sent.bits, wrong);
  const Rows erased = erases
                          ? erased_messages(message_places(code), words.erased, words.length(), output.failed, scratch)
                          : scratch.zero_rows(k);
  const auto count = [&](const Row& lanes) { return count_moments({&lanes, 1}, output.wanted).sum; };
  FailureCosts costs{.words = count_moments(output.failed, output.wanted).sum};
  for (size_t symbol = 0; parts.pieces_under(symbol, k).first < k; ++symbol) {
    Row failed{};
    Row spoilt{};
    Row lost{};
    for (auto [piece, end] = parts.pieces_under(symbol, k); piece < std::min(end, k); ++piece) {
      failed |= output.failed[piece / shape.k];
      spoilt |= wrong[piece];
      lost |= erased[piece];
    }
    costs.erasing += count(failed);
    costs.passing += count(lost) + 2 * count(failed & spoilt & ~lost);
  }
  return costs;
}

// The words that only just fail are the commonest, so they are tried: with errors or, for a decoder that fails on no
// errors, with erasures. Passing must save a whole erasure a word, since erasing has the better guarantee.
bool passing_costs_less(const Concatenation& parts, const Decoder& inner) {
  for (const bool erases : {false, true}) {
    for (size_t hits = inner.guarantee().t + 1; hits <= parts.inner_code(0).shape().n; hits += 1 + hits / 4) {
      const FailureCosts costs = costs_with(hits, erases, parts, inner);
      if (costs.words >= kTriedLanes / 8) return costs.passing + costs.words <= costs.erasing;
    }
  }
  return false;
}

// Whether it gets the word's message as it stands, and not erasures.
bool passes_failures_on(const Concatenation& parts, const Decoder& inner, const Guarantee& outer,
                        const InnerFailure& failure) {
  if (failure.is_passed_on) return *failure.is_passed_on;
  if (inner.traits().fails_gently) return true;
  if (!inner.traits().can_fail || parts.symbols_a_block() < 2) return false;
  // A decoder that only detects is there to mark what a burst has ruined, or a few symbols of each outer word.
  const size_t share = (parts.symbols_a_block(parts.inner_code(0).shape().words_per_trial) - 1) / parts.depth() + 1;
  const bool only_detects = inner.guarantee().d == 1 && inner.guarantee().beyond == Guarantee::Beyond::fails;
  if (only_detects && share < outer.d && (share <= 2 || failure.comes_from_a_burst)) return false;
  return passing_costs_less(parts, inner);
}

size_t divide_up(size_t a, size_t b) { return (a + b - 1) / b; }

// In units of 2 e + s, spoiling an inner word costs at least its decoder's least uncovered damage. Making a bounded
// decoder deliver a wrong word costs d + 1, since the damage and its own changes must add up to 2 d. The guarantee
// ends at the cheapest mix of wrong and failed inner words that the outer decoder does not cover.
Guarantee staged_guarantee(const Concatenation& parts, const InnerDecoders& inner, const Guarantee& outer,
                           bool passes) {
  if (inner[0].traits().fails_gently) return {.d = std::min({inner[0].guarantee().d, outer.d, size_t{1}})};
  const size_t words_a_unit = without_interleavers(parts.inner_code(0)).shape().words_per_trial;
  const size_t units_a_block = parts.inner_code(0).shape().words_per_trial / words_a_unit;
  const size_t share = divide_up(parts.symbols_a_block(units_a_block), parts.depth());
  size_t failing = SIZE_MAX;
  size_t misleading = SIZE_MAX;
  for (const auto& decoder : inner.distinct()) {
    const Guarantee& guarantee = decoder->guarantee();
    const bool bounded = guarantee.beyond == Guarantee::Beyond::fails && words_a_unit == 1 && !passes;
    failing = std::min(failing, least_uncovered(guarantee));
    misleading = std::min(misleading, bounded ? guarantee.d + 1 : least_uncovered(guarantee));
  }
  size_t wrong = 0;
  size_t d = SIZE_MAX;
  for (; outer.covers(wrong * share, 0); ++wrong) {
    d = std::min(d, wrong * misleading + divide_up(outer.d - 2 * wrong * share, share) * failing);
  }
  return Guarantee::up_to(std::min(d, wrong * misleading), Guarantee::Beyond::unknown);
}

class TwoStages : public BatchDecoder, public InnerStage {
 public:
  TwoStages(const Code& code, const Concatenation& parts, InnerDecoders inner, const InnerFailure& failure)
      : BatchDecoder(code, {}),
        parts_(parts),
        inner_(std::move(inner)),
        outer_(parts.stream().wrapper()->around(parts.outer().decoder())),
        passes_(passes_failures_on(parts, inner_[0], outer_->guarantee(), failure)) {
    const Traits& first = inner_[0].traits();
    traits_ =
        inner_.traits_with(staged_guarantee(parts, inner_, outer_->guarantee(), passes_ && first.can_fail), parts);
    traits_.can_fail = outer_->traits().can_fail;
    traits_.fails_gently = first.fails_gently;
    if (first.can_fail) traits_.inner_failures.emplace_back(passes_ ? "pass" : "erase");
    if (first.can_fail && passes_ != first.fails_gently) traits_.identity += traits_.inner_failures.back();
    std::ranges::copy(outer_->traits().inner_failures, std::back_inserter(traits_.inner_failures));
    if (!outer_->traits().identity.empty()) traits_.identity += "," + outer_->traits().identity;
    if (passes_ && !first.fails_gently) places_ = message_places(parts.inner_code(0));
  }

  // For a word that is one inner block. The outer decoder is hard, and adds nothing to that output.
  void give_soft_output_of_inner() {
    traits_.gives_extrinsic = inner_[0].traits().gives_extrinsic;
    traits_.state_rows = inner_[0].traits().state_rows;
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const Batch estimate = decode_inner(words, output, scratch);
    Output outer = output.share(0, 1);
    outer.messages = parts_.outer_messages(scratch);
    outer.state = {};
    outer_->decode_messages(parts_.stream(), without_erased(estimate, scratch), outer);
    // The outer decoder read an erased symbol as 0, where the inner one had a better guess.
    if (!estimate.erased.empty() && !outer_->traits().keeps_estimates) {
      Output guessed = outer;
      guessed.messages = parts_.outer_messages(scratch);
      parts_.stream().read_messages(estimate, guessed.messages);
      for (size_t i = 0, count = outer.failed.size(); i < count; ++i)
        copy_lanes(outer.failed[i], guessed.share(i, count).messages.bits, outer.share(i, count).messages.bits);
    }
    parts_.write_messages(outer.messages, output.messages);
    deliver_messages(code, output);
  }

  std::vector<Step> explain(const Received& received) const override {
    Scratch scratch;
    const Batch words = scratch.batch_of(received, parts_.shape().width());
    const Output settings{.messages = {}, .failed = {}, .wanted = Row::first(1)};
    const Received stream = without_erased(decode_inner(words, settings, scratch), scratch).received(0);
    return {{"outer_symbols", stream.symbols},
            {"outer_erasures", Word(stream.erasures.begin(), stream.erasures.end())}};
  }

  // At worst a burst makes every symbol wrong in the blocks that it touches.
  bool survives(const Damage& damage) const override {
    const auto all_survive = [&](const Damage& own) {
      return std::ranges::all_of(inner_.distinct(), [&](const auto& decoder) { return decoder->survives(own); });
    };
    if (Decoder::survives(damage)) return true;
    if (!all_survive({}) || !outer_->survives({})) return false;
    if (all_survive(damage)) return true;
    const size_t n = parts_.block_length();
    if (damage.span >= n * parts_.blocks()) return false;
    const size_t blocks = divide_up(damage.span + n - 1, n);
    return outer_->guarantee().covers(divide_up(blocks * parts_.symbols_a_block(), parts_.depth()), 0);
  }

  const Concatenation& parts() const override { return parts_; }
  const Decoder& inner_decoder() const override { return inner_[0]; }

  Rows decode_blocks(const Batch& words, const Output& output, Scratch& scratch) const override {
    const size_t n = parts_.block_length();
    const size_t blocks = words.length() / n;
    for (size_t i = 0; i < blocks; ++i) {
      check_for_stop();
      Output block = output.share(i, blocks);
      block.extrinsic = output.extrinsic;  // asked only of a word that is one block
      inner_[i].decode_messages(parts_.inner_code(i), words.slice(i * n, n), block);
    }
    if ((passes_ && (places_.empty() || words.erased.empty())) || !or_all(output.failed).any()) return {};
    return passes_ ? erased_messages(places_, words.erased, n, output.failed, scratch) : output.failed;
  }

 private:
  // The outer symbols as the inner decoders leave them, with flags on those that are to be erased.
  Batch decode_inner(const Batch& words, const Output& settings, Scratch& scratch) const {
    const Shape& shape = parts_.inner_code(0).shape();
    const size_t blocks = parts_.blocks();
    const Output inner{.messages = parts_.inner_messages(scratch),
                       .failed = scratch.rows(blocks * shape.words_per_trial),
                       .wanted = settings.wanted,
                       .counters = settings.counters,
                       .extrinsic = settings.extrinsic,
                       .state = settings.state,
                       .resumes = settings.resumes,
                       .ends_early = settings.ends_early};
    const Rows doubtful = decode_blocks(words, inner, scratch);
    Batch stream = parts_.as_stream(inner.messages, scratch);
    if (doubtful.empty()) return stream;
    stream.erased = scratch.zero_rows(stream.length());
    for (size_t i = 0, pieces = doubtful.size() / blocks; i < stream.erased.size(); ++i) {
      for (auto [piece, end] = parts_.pieces_under(i, pieces); piece < end; ++piece)
        stream.erased[i] |= doubtful[piece];
    }
    return stream;
  }

  static Batch without_erased(Batch stream, Scratch& scratch) {
    if (!stream.erased.empty()) stream.bits = scratch.copy_of(stream.bits);
    for (size_t i = 0; i < stream.erased.size(); ++i) {
      for (Row& bit : stream.symbol(i)) bit &= ~stream.erased[i];
    }
    return stream;
  }

  const Concatenation& parts_;
  InnerDecoders inner_;
  std::unique_ptr<Decoder> outer_;
  bool passes_;
  Positions places_;  // of an inner message, where a word that is passed on keeps its erasures
};

std::unique_ptr<Decoder> make_staged(const Code& code, Arguments&) {
  if (const auto* staged = dynamic_cast<const StagedCode*>(&code)) return staged->staged_decoder(code);
  refuse(R"("staged" needs a code with an inner and an outer part, and this {} code has none; use "{}")",
         parameters_of(code), code.default_decoder());
}

}  // namespace

std::unique_ptr<Decoder> two_stages(const Code& code, const Concatenation& parts,
                                    const std::shared_ptr<const Decoder>& inner) {
  auto decoder = std::make_unique<TwoStages>(code, parts, InnerDecoders(parts, [&](const Layer&) { return inner; }),
                                             InnerFailure{});
  if (parts.blocks() == 1) decoder->give_soft_output_of_inner();
  return decoder;
}

std::unique_ptr<Decoder> ConcatenatedCode::staged_decoder(const Code& code) const {
  return std::make_unique<TwoStages>(code, concatenation_, InnerDecoders(concatenation_), failure_);
}

DecoderFamily staged_family() {
  return {{.name = "staged",
           .summary = "Runs each part's own decoder, inner first. A failed inner word is erased or passed on, as the "
                      "code's inner_failure says.",
           .parameters = {},
           .example = R"("staged")"},
          make_staged};
}

}  // namespace fecsim
