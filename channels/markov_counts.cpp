#include "channels/markov_counts.hpp"

#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// An index with probability weight(i) / total. Rounding never leads to one whose weight is 0.
template <class Weight>
size_t draw_index(size_t count, long double total, const Weight& weight, RandomStream& random) {
  long double rest = total * random.uniform();
  size_t chosen = 0;
  for (size_t i = 0; i < count && rest >= 0; ++i) {
    const long double share = weight(i);
    if (share > 0) chosen = i;
    rest -= share;
  }
  return chosen;
}

}  // namespace

class MarkovCounts::Given : public Channel {
 public:
  Given(const MarkovCounts& counts, size_t hits) : counts_(counts), hits_(hits) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows pattern = scratch.zero_rows(words.bits.size());
    for (size_t lane = 0; lane < kLanes; ++lane) counts_.draw(hits_, lane, pattern, random);
    counts_.law_.erases ? erase_bits(pattern, words) : xor_rows(words.bits, pattern, words.bits);
  }

  Damage worst_damage() const override {
    return counts_.law_.erases ? Damage{.erasures = hits_} : Damage{.errors = hits_};
  }

 private:
  const MarkovCounts& counts_;
  size_t hits_;
};

size_t MarkovCounts::reach(const MarkovHits& law, const Shape& shape) {
  constexpr size_t kMostEntries = size_t{1} << 23;
  const size_t entries_a_count =
      (shape.trial_length() * shape.width() + 1) * (shape.width() > 1 ? 2 : 1) * law.p_hit.size();
  return std::min(shape.trial_length(), std::max<size_t>(kMostEntries / entries_a_count, 2) - 2);
}

MarkovCounts::MarkovCounts(MarkovHits law, const Shape& shape)
    : law_(std::move(law)),
      states_(law_.p_hit.size()),
      width_(shape.width()),
      bits_(shape.trial_length() * width_),
      most_(reach(law_, shape)),
      table_(index_of({bits_ + 1, 0, false})) {
  std::fill_n(&table_[index_of({bits_, 0, false})], states_, 1);
  const auto fill = [&](const Place& place) {
    for (size_t state = 0; state < states_; ++state) {
      long double& sum = table_[index_of(place) + state];
      for (size_t next = 0; next < states_; ++next)
        sum += of_outcome(place, state, false, next) + of_outcome(place, state, true, next);
    }
  };
  for (size_t bit = bits_; bit-- > 0;) {
    for (size_t hits = 0; hits <= std::min(most_ + 1, (bits_ - bit + width_ - 1) / width_); ++hits) {
      fill({bit, hits, false});
      if (bit % width_ != 0) fill({bit, hits, true});
    }
  }
}

size_t MarkovCounts::index_of(const Place& place) const {
  const size_t index = place.bit * (most_ + 2) + place.hits;
  return (width_ > 1 ? 2 * index + (place.touched ? 1 : 0) : index) * states_;
}

MarkovCounts::Place MarkovCounts::after(const Place& place, bool hit) const {
  const bool same_symbol = width_ > 1 && (place.bit + 1) % width_ != 0;
  return {place.bit + 1, hit && !place.touched ? place.hits - 1 : place.hits, same_symbol && (hit || place.touched)};
}

long double MarkovCounts::of_outcome(const Place& place, size_t state, bool hit, size_t next) const {
  const bool counts = hit && !place.touched;
  if (counts && place.hits == 0) return 0;
  Place then = after(place, hit);
  long double rest = ahead(then)[next];
  // After one of "more than the most", there may be just the most to come, or still more.
  if (counts && then.hits++ == most_) rest += ahead(then)[next];
  return (hit ? law_.p_hit[state] : 1.0L - law_.p_hit[state]) * law_.transitions[state * states_ + next] * rest;
}

long double MarkovCounts::probability(size_t hits) const {
  long double sum = 0;
  for (size_t state = 0; state < states_; ++state) sum += law_.stationary[state] * ahead({0, hits, false})[state];
  return sum;
}

// Forward sampling from the backward table.
void MarkovCounts::draw(size_t hits, size_t lane, Rows pattern, RandomStream& random) const {
  Place place{0, hits, false};
  size_t state = draw_index(
      states_, probability(hits), [&](size_t first) { return law_.stationary[first] * ahead(place)[first]; }, random);
  while (place.hits > 0 || place.touched) {
    const auto weight = [&](size_t outcome) {
      return of_outcome(place, state, outcome >= states_, outcome >= states_ ? outcome - states_ : outcome);
    };
    const size_t outcome = draw_index(2 * states_, ahead(place)[state], weight, random);
    const bool hit = outcome >= states_;
    if (hit) pattern[place.bit].flip(lane);
    state = hit ? outcome - states_ : outcome;
    place = after(place, hit);
  }
}

std::unique_ptr<Channel> MarkovCounts::given(size_t hits) const { return std::make_unique<Given>(*this, hits); }

}  // namespace fecsim
