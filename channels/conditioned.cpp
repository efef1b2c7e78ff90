// Exactly so many wrong and erased symbols in every trial: the strata of a memoryless channel, and `fixed_weight`.
#include "channels/conditioned.hpp"

#include "channels/channel.hpp"
#include "channels/symbol_hits.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

class UniformPlacings : public Channel {
 public:
  UniformPlacings(const Link& link, const FixedHits& hits, bool on_bits)
      : q_(link.shape.q), hits_(hits), on_bits_(on_bits) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const size_t units = on_bits_ ? words.bits.size() : words.length();
    const Rows wrong = scratch.zero_rows(hits_.errors > 0 ? units : 0);
    const Rows erased = scratch.zero_rows(hits_.erasures > 0 ? units : 0);
    place(wrong, erased, random);
    if (hits_.errors > 0) change_symbols(wrong, on_bits_ ? 2 : q_, words, random);
    if (hits_.erasures > 0) erase_bits(erased, words);
  }

  Damage worst_damage() const override { return {.errors = hits_.errors, .erasures = hits_.erasures}; }
  NoiseLaw law() const override { return on_bits_ ? NoiseLaw() : hits_; }

 protected:
  virtual void place(Rows wrong, Rows erased, RandomStream& random) const {
    place_hits(hits_.errors, hits_.erasures, wrong, erased, random);
  }

 private:
  size_t q_;
  FixedHits hits_;
  bool on_bits_;
};

// Every number is in one way the sum of C(c_j, j) over j = 1..w with c_1 < c_2 < ...; the c_j are the places.
class PlacingsInOrder : public UniformPlacings {
 public:
  PlacingsInOrder(const Link& link, const FixedHits& hits, bool on_bits) : UniformPlacings(link, hits, on_bits) {
    const size_t units = link.shape.trial_length() * (on_bits ? link.shape.width() : 1);
    choose_.emplace_back(units, 1);
    for (size_t j = 1; j <= hits.errors + hits.erasures; ++j) {
      std::vector<uint64_t> next(units);
      for (size_t c = 1; c < units; ++c) next[c] = std::min(next[c - 1] + choose_.back()[c - 1], UINT64_MAX / 2);
      choose_.push_back(std::move(next));
    }
  }

 private:
  void place(Rows wrong, Rows erased, RandomStream& random) const override {
    const Rows hits = wrong.empty() ? erased : wrong;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      uint64_t rest = random.batch() * kLanes + lane;
      size_t place = hits.size();
      for (size_t j = choose_.size() - 1; j > 0; --j) {
        const auto& column = choose_[j];
        place = std::upper_bound(column.begin(), column.begin() + static_cast<long>(place), rest) - column.begin() - 1;
        rest -= column[place];
        hits[place].flip(lane);
      }
    }
  }

  std::vector<std::vector<uint64_t>> choose_;  // [j][c] is C(c, j)
};

std::unique_ptr<Channel> make_fixed_weight(const Link& link, Arguments& arguments) {
  require_known_length(link, arguments);
  const FixedHits hits{.errors = arguments.count("errors"), .erasures = arguments.count("erasures")};
  if (hits.errors + hits.erasures > link.shape.trial_length()) {
    arguments.refuse(hits.erasures > 0 ? "erasures" : "errors",
                     "{} errors and {} erasures do not fit in a trial of {} {}s", hits.errors, hits.erasures,
                     link.shape.trial_length(), name_of_unit(arguments.text("unit")));
  }
  return uniform_placings(link, hits, /*on_bits=*/false);
}

}  // namespace

std::unique_ptr<Channel> uniform_placings(const Link& link, const FixedHits& hits, bool on_bits) {
  return std::make_unique<UniformPlacings>(link, hits, on_bits);
}

std::unique_ptr<Channel> placings_in_order(const Link& link, const FixedHits& hits, bool on_bits) {
  return std::make_unique<PlacingsInOrder>(link, hits, on_bits);
}

ChannelFamily fixed_weight_family() {
  return with_unit("symbol",
                   {{.name = "fixed_weight",
                     .summary = "Exactly so many units of a trial are wrong, and so many erased, at uniform places.",
                     .parameters = {Parameter::integer("errors", "wrong units", 0, INT32_MAX).defaults_to(0),
                                    Parameter::integer("erasures", "erased units", 0, INT32_MAX).defaults_to(0)},
                     .example = R"({"type": "fixed_weight", "errors": 2})"},
                    make_fixed_weight});
}

}  // namespace fecsim
