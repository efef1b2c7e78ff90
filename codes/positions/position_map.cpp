#include "codes/positions/position_map.hpp"

#include "codes/core/batch.hpp"
#include "codes/core/symbol_beliefs.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/llrs.hpp"

namespace fecsim {
namespace {

// The most of `places` that lie within `span` consecutive ones.
size_t most_within(Positions places, size_t span) {
  std::ranges::sort(places);
  size_t most = 0;
  for (size_t first = 0; first < places.size(); ++first) {
    while (first + most < places.size() && places[first + most] - places[first] < span) ++most;
  }
  return most;
}

// The lanes in which the copies of a bit say 1, and those in which they say 0. An erased one counts as half of each.
std::pair<Row, Row> majority_of(const Batch& received, std::span<const uint32_t> copies, size_t bit) {
  Scratch scratch;
  const Rows halves = scratch.rows(2 * copies.size());
  const Rows count = scratch.rows(std::bit_width(halves.size()));
  for (size_t i = 0; i < copies.size(); ++i) {
    const Row erased = received.erased.empty() ? Row{} : received.erased[copies[i]];
    halves[2 * i] = received.symbol(copies[i])[bit] & ~erased;
    halves[2 * i + 1] = halves[2 * i] | erased;
  }
  count_by_lane(halves, count);
  return {~at_most(count, copies.size()), at_most(count, copies.size() - 1)};
}

std::pair<Row, Row> signs_of(const PerLane<float>& values) {
  PerLane<float> negated = values;
  scale_values(-1, {&negated, 1});
  return {negative_lanes(values), negative_lanes(negated)};
}

// `symbol` has the sum of the copies' soft values, if there are any.
void vote(const Batch& received, std::span<const uint32_t> copies, const Batch& symbol) {
  for (size_t bit = 0; bit < symbol.width; ++bit) {
    const auto [ones, zeros] = symbol.soft.empty() ? majority_of(received, copies, bit) : signs_of(symbol.soft[bit]);
    symbol.bits[bit] = ones;
    symbol.erased[0] |= ~(ones | zeros);
  }
  for (Row& row : symbol.bits) row &= ~symbol.erased[0];
}

}  // namespace

Positions round_and_round(size_t length, size_t count) {
  Positions sent(count);
  for (size_t i = 0; i < count; ++i) sent[i] = i % length;
  return sent;
}

PositionMap::PositionMap(Positions sent, size_t length, Positions known, size_t words)
    : sent_(std::move(sent)), length_(length), words_(words), known_(std::move(known)) {
  std::vector<SparseMatrix::Indices> places(length * words);
  for (uint32_t place = 0; place < sent_.size(); ++place) {
    if (sent_[place] != kNowhere) places[sent_[place]].push_back(place);
  }
  copies_ = SparseMatrix(sent_.size(), std::move(places));
  for (const size_t position : complement(known_, length * words)) {
    if (copies_[position].empty()) unsent_.push_back(position);
  }
  if (!unsent_.empty() || !known_.empty() || sent_.size() != length * words) return;
  for (size_t word = 0; word < words; ++word) {
    const std::span<const uint32_t> own = copies_.entries().subspan(word * length, length);
    places_.emplace_back(own.begin(), own.end());
  }
}

PositionMap PositionMap::then(const PositionMap& outer) const {
  const auto position_at = [&](size_t place) {
    const size_t own = place == kNowhere ? kNowhere : sent_[place % sent_.size()];
    return own == kNowhere ? kNowhere : place / sent_.size() * length_ * words_ + own;
  };
  Positions known;
  for (size_t word = 0; word < outer.words_; ++word) {
    for (const size_t position : known_) known.push_back(word * length_ * words_ + position);
  }
  for (const size_t place : outer.known_) known.push_back(position_at(place));
  std::erase(known, kNowhere);
  std::ranges::sort(known);
  known.erase(std::unique(known.begin(), known.end()), known.end());
  Positions sent;
  for (const size_t place : outer.sent_) sent.push_back(position_at(place));
  return {std::move(sent), length_, std::move(known), words_ * outer.words_};
}

bool PositionMap::is_evenly_spaced() const {
  const auto is_even = [&](const Positions& places) {
    return std::ranges::adjacent_find(places, [&](size_t a, size_t b) { return b != (a + words_) % sent_.size(); }) ==
           places.end();
  };
  return words_ == 1 ? is_identity() : std::ranges::all_of(places_, is_even);
}

Damage PositionMap::share_of(const Damage& damage) const {
  if (damage.span >= sent_.size())
    return {
        .errors = std::min(damage.errors, length_), .erasures = std::min(damage.erasures, length_), .span = length_};
  size_t most = 0;
  for (const Positions& places : places_) most = std::max(most, most_within(places, damage.span));
  const bool in_order = std::ranges::all_of(places_, std::ranges::is_sorted);
  return {.errors = std::min(damage.errors, most),
          .erasures = std::min(damage.erasures, most),
          .span = in_order ? most : length_};
}

std::span<const uint32_t> PositionMap::copies_in(size_t word, size_t position, const Places& among) const {
  const std::span<const uint32_t> all = copies_[word * length_ + position];
  if (covers(among)) return all;
  return {std::ranges::lower_bound(all, among.first), std::ranges::lower_bound(all, among.end)};
}

void PositionMap::send(const Batch& mother, size_t word, const Batch& sent) const {
  if (only_reorders()) return scatter(mother, places_[word], sent);
  if (words_ == 1 && !ignores_symbols()) return gather(mother, sent_, {.bits = sent.bits, .width = sent.width});
  for (size_t i = 0; i < length_; ++i) {
    for (const uint32_t place : copies_in(word, i)) std::ranges::copy(mother.symbol(i), sent.symbol(place).begin());
  }
}

Batch PositionMap::first_copies(const Batch& received, size_t word, Scratch& scratch, const Places& among) const {
  if (only_reorders() && covers(among)) return restore({.bits = received.bits, .width = received.width}, word, scratch);
  const Batch mother{.bits = scratch.zero_rows(length_ * received.width), .width = received.width};
  for (size_t i = 0; i < length_; ++i) {
    if (const auto copies = copies_in(word, i, among); !copies.empty())
      std::ranges::copy(received.symbol(copies[0]), mother.symbol(i).begin());
  }
  return mother;
}

Batch PositionMap::restore(const Batch& received, size_t word, Scratch& scratch, const Places& among) const {
  if (only_reorders() && covers(among)) {
    Batch mother = scratch.batch_like(received, length_);
    gather(received, places_[word], mother);
    restore_symbols(received.soft, word, among, scratch, mother.soft);
    return mother;
  }
  const size_t width = received.width;
  size_t sent_once = 0;
  for (size_t i = 0; i < length_; ++i) sent_once += copies_in(word, i, among).size() == 1 ? 1 : 0;
  const bool erases = !received.erased.empty() || sent_once + known_.size() != length_;
  Batch mother = first_copies(received, word, scratch, among);
  mother.erased = scratch.zero_rows(erases ? length_ : 0);
  mother.soft = received.soft.like(scratch.array<PerLane<float>>(received.soft.empty() ? 0 : mother.bits.size()));
  for (size_t bit = 0; bit < mother.soft.size(); ++bit) {
    mother.soft[bit] = {};
    for (const uint32_t place : copies_in(word, bit / width, among))
      add_values(received.soft[place * width + bit % width], 1, mother.soft[bit]);
  }
  for (size_t i = 0; i < mother.erased.size(); ++i) {
    if (const auto copies = copies_in(word, i, among); copies.size() > 1) {
      vote(received, copies, mother.slice(i, 1));
    } else if (copies.empty() || !received.erased.empty()) {
      mother.erased[i] = copies.empty() ? Row::filled(true) : received.erased[copies[0]];
    }
  }
  for (const size_t position : known_) {
    if (position / length_ != word) continue;
    const Batch symbol = mother.slice(position % length_, 1);
    std::ranges::fill(symbol.erased, Row{});
    for (PerLane<float>& values : symbol.soft) values.slots.fill(kCertainLlr);
  }
  restore_symbols(received.soft, word, among, scratch, mother.soft);
  return mother;
}

// A position was heard wherever its copies were.
void PositionMap::restore_symbols(const Beliefs& received, size_t word, const Places& among, Scratch& scratch,
                                  Beliefs& mother) const {
  if (received.of_symbols == nullptr) return;
  const std::span<uint32_t> starts = scratch.array<uint32_t>(length_ + 1);
  std::vector<uint32_t> heard;
  for (size_t i = 0; i < length_; ++i) {
    starts[i] = heard.size();
    if (std::ranges::binary_search(known_, word * length_ + i)) heard.push_back(SymbolBeliefs::kKnownToBeZero);
    for (const uint32_t copy : copies_in(word, i, among))
      std::ranges::copy(places_heard(received, copy), std::back_inserter(heard));
  }
  starts[length_] = heard.size();
  const std::span<uint32_t> places = scratch.array<uint32_t>(heard.size());
  std::ranges::copy(heard, places.begin());
  SymbolBeliefs& symbols = scratch.array<SymbolBeliefs>(1)[0];
  symbols = {received.of_symbols->detector, received.of_symbols->samples, starts.data(), places.data()};
  mother.of_symbols = &symbols;
}

void PositionMap::send_extrinsic(std::span<const PerLane<float>> from_code, size_t word, const Batch& received,
                                 std::span<PerLane<float>> extrinsic) const {
  const size_t width = received.width;
  for (size_t bit = 0; bit < from_code.size(); ++bit) {
    const std::span<const uint32_t> copies = copies_in(word, bit / width);
    for (const uint32_t place : copies) {
      PerLane<float>& llrs = extrinsic[place * width + bit % width] = from_code[bit];
      for (const uint32_t other : copies) {
        if (other != place) add_values(received.soft[other * width + bit % width], 1, llrs);
      }
    }
  }
}

}  // namespace fecsim
