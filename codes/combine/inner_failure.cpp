#include "codes/combine/inner_failure.hpp"

#include "codes/analysis/probing.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

constexpr size_t kTriedLanes = 64;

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

}  // namespace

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

}  // namespace fecsim
