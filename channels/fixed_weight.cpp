// Exactly so many wrong and erased symbols in every trial.
#include "channels/channel.hpp"
#include "channels/symbol_hits.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

class FixedWeight : public Channel {
 public:
  FixedWeight(size_t q, const FixedHits& hits) : q_(q), hits_(hits) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows wrong = scratch.zero_rows(words.length());
    const Rows erased = scratch.zero_rows(words.erased.size());
    place_hits(hits_.errors, hits_.erasures, wrong, erased, random);
    change_symbols(wrong, q_, words, random);
    if (hits_.erasures > 0) erase_symbols(erased, words);
  }

  Damage worst_damage() const override { return {.errors = hits_.errors, .erasures = hits_.erasures}; }
  NoiseLaw law() const override { return hits_; }

 private:
  size_t q_;
  FixedHits hits_;
};

std::unique_ptr<Channel> make_fixed_weight(const Link& link, Arguments& arguments) {
  const FixedHits hits{.errors = arguments.count("errors"), .erasures = arguments.count("erasures")};
  if (hits.errors + hits.erasures > link.shape.trial_length()) {
    arguments.refuse(hits.erasures > 0 ? "erasures" : "errors",
                     "{} errors and {} erasures do not fit in a trial of {} symbols", hits.errors, hits.erasures,
                     link.shape.trial_length());
  }
  return std::make_unique<FixedWeight>(link.shape.q, hits);
}

}  // namespace

ChannelFamily fixed_weight_family() {
  return {{.name = "fixed_weight",
           .summary = "Exactly so many symbols of a trial are wrong, and so many erased, at uniform places.",
           .parameters = {Parameter::integer("errors", "wrong symbols", 0, INT32_MAX).defaults_to(0),
                          Parameter::integer("erasures", "erased symbols", 0, INT32_MAX).defaults_to(0)},
           .example = R"({"type": "fixed_weight", "errors": 2})"},
          make_fixed_weight};
}

}  // namespace fecsim
