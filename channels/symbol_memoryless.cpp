// Channels that change or erase each symbol independently.
#include "channels/channel.hpp"
#include "channels/symbol_hits.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

class SymbolMemoryless : public Channel {
 public:
  SymbolMemoryless(const Link& link, double p_error, double p_erasure)
      : shape_(link.shape), p_error_(p_error), p_erasure_(p_erasure) {}

  // Erasures come last and hide some errors, so those are drawn with their probability among the symbols that remain.
  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows hits = scratch.rows(words.length());
    if (p_error_ > 0) {
      random.draw(std::min(1.0, p_error_ / (1 - p_erasure_)), hits);
      change_symbols(hits, shape_.q, words, random);
    }
    if (p_erasure_ > 0) {
      random.draw(p_erasure_, hits);
      erase_symbols(hits, words);
    }
  }

  Damage worst_damage() const override {
    return {.errors = p_error_ > 0 ? shape_.trial_length() : 0, .erasures = p_erasure_ > 0 ? shape_.trial_length() : 0};
  }
  NoiseLaw law() const override {
    return IndependentHits{.p_error = p_error_, .p_erasure = p_erasure_, .on_bits = false};
  }

  size_t bits_between_fresh_starts() const override { return shape_.width(); }

 private:
  Shape shape_;
  double p_error_;
  double p_erasure_;
};

std::unique_ptr<Channel> make_symbol_memoryless(const Link& link, double p_error, double p_erasure) {
  return std::make_unique<SymbolMemoryless>(link, p_error, p_erasure);
}

}  // namespace

ChannelFamily bsc_family();
ChannelFamily bec_family();

ChannelFamily qsc_family() {
  return with_unit(
      "symbol",
      {{.name = "qsc",
        .summary = "q-ary symmetric channel: with probability p, a unit becomes one that is uniform among the others.",
        .parameters = {Parameter::probability("p", "unit error probability")},
        .example = R"({"type": "qsc", "p": 0.05})"},
       [](const Link& link, Arguments& arguments) { return make_symbol_memoryless(link, arguments.real("p"), 0); }},
      bsc_family().make);
}

ChannelFamily qec_family() {
  return with_unit(
      "symbol",
      {{.name = "qec",
        .summary = "q-ary erasure channel: each unit is erased with probability p.",
        .parameters = {Parameter::probability("p", "unit erasure probability")},
        .example = R"({"type": "qec", "p": 0.2})"},
       [](const Link& link, Arguments& arguments) { return make_symbol_memoryless(link, 0, arguments.real("p")); }},
      bec_family().make);
}

ChannelFamily error_erasure_family() {
  return with_unit(
      "symbol",
      {{.name = "error_erasure",
        .summary =
            "Each unit is wrong with probability p_error, erased with probability p_erasure, and otherwise right.",
        .parameters = {Parameter::probability("p_error", "unit error probability"),
                       Parameter::probability("p_erasure", "unit erasure probability")},
        .example = R"({"type": "error_erasure", "p_error": 0.02, "p_erasure": 0.1})"},
       [](const Link& link, Arguments& arguments) {
         const double p_error = arguments.real("p_error");
         const double p_erasure = arguments.real("p_erasure");
         if (p_error + p_erasure > 1) {
           arguments.refuse("p_erasure", "{} and p_error {} add up to more than 1; the most is {:.6g}", p_erasure,
                            p_error, 1 - p_error);
         }
         return make_symbol_memoryless(link, p_error, p_erasure);
       }});
}

}  // namespace fecsim
