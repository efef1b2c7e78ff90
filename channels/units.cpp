#include "channels/units.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "channels/llrs.hpp"
#include "channels/symbol_hits.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Adds to each unit in `hits` a pattern that is uniform among those other than 0.
void change_units(ConstRows hits, size_t bits, Rows rows, RandomStream& random) {
  if (bits == 1) return xor_rows(rows, hits, rows);
  Scratch scratch;
  const Rows room = scratch.rows(bits);
  for (size_t i = 0; i < hits.size(); ++i) {
    const Rows unit = rows.subspan(i * bits, std::min(bits, rows.size() - i * bits));
    const Rows change = room.first(unit.size());
    for (Row open = hits[i]; open.any(); open &= ~or_all(change)) {
      random.fill(change);
      for (size_t bit = 0; bit < unit.size(); ++bit) unit[bit] ^= change[bit] & open;
    }
  }
}

Parameter unit_parameter(const char* usual) {
  Parameter unit = Parameter::choice("unit", "what is hit, or its number of bits", {"bit", "symbol"});
  unit.fallback = std::string(usual);
  unit.least = 1;
  unit.most = INT32_MAX;
  unit.advice = R"(or give a number of bits, such as 4. A packet that carries one symbol is "symbol")";
  return unit;
}

}  // namespace

class Units::Spreader : public Channel {
 public:
  Spreader(const Units& units, std::unique_ptr<Channel> plain)
      : units_(units), plain_(std::move(plain)), damage_(plain_->worst_damage()) {}

  // The plain channel damages a word of zeros, which then shows its hits.
  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Batch hits{.bits = scratch.zero_rows(units_.count()),
                     .erased = scratch.zero_rows(damage_.erasures > 0 ? units_.count() : 0)};
    plain_->transmit(hits, random);
    if (damage_.errors > 0) {
      std::has_single_bit(units_.q_) ? change_units(hits.bits, units_.bits_, words.bits, random)
                                     : change_symbols(hits.bits, units_.q_, words, random);
    }
    if (damage_.erasures > 0) erase_units(hits.erased, units_.bits_, words);
  }

  Damage worst_damage() const override { return units_.to_symbols(damage_); }
  uint64_t distinct_trials() const override { return plain_->distinct_trials(); }

  NoiseLaw law() const override {
    const auto of_units = [&]<class Law>(Law law) -> NoiseLaw {
      if constexpr (std::is_same_v<Law, IndependentHits>) law.on_bits = true;
      if constexpr (std::is_constructible_v<decltype(UnitHits::law), Law>) {
        return UnitHits{std::move(law), units_.bits_};
      } else {
        return {};
      }
    };
    return std::visit(of_units, plain_->law());
  }

  // Just over half the bits of a wrong unit are wrong.
  std::optional<Likelihoods> likelihoods(const Link&) const override {
    const std::optional<Likelihoods> of_unit = plain_->likelihoods(units_.link());
    if (!of_unit || !std::has_single_bit(units_.q_)) return std::nullopt;
    const double wrong = 1 / (1 + std::exp(double{of_unit->of_zero}));
    return symmetric_likelihoods(wrong / (2 - std::ldexp(2.0, -static_cast<int>(units_.bits_))), 0);
  }

 private:
  Units units_;
  std::unique_ptr<Channel> plain_;
  Damage damage_;  // in units
};

Units::Units(const Shape& shape, size_t bits)
    : q_(shape.q), width_(shape.width()), symbols_(shape.trial_length()), bits_(std::min(bits, symbols_ * width_)) {}

// By a run of units, which starts as late in a symbol as any unit does.
size_t Units::symbols_touched(size_t run) const {
  if (run == 0) return 0;
  const size_t latest = width_ - std::gcd(bits_, width_);
  return std::min((latest + std::min(run, count()) * bits_ + width_ - 1) / width_, symbols_);
}

Damage Units::to_symbols(const Damage& on_units) const {
  const size_t span = symbols_touched(on_units.errors + on_units.erasures == 1 ? 1 : on_units.span);
  return {.errors = std::min(on_units.errors * symbols_touched(1), span),
          .erasures = std::min(on_units.erasures * symbols_touched(1), span),
          .span = span};
}

std::unique_ptr<Channel> Units::hit_by(std::unique_ptr<Channel> plain) const {
  return std::make_unique<Spreader>(*this, std::move(plain));
}

void erase_units(ConstRows hits, size_t bits, const Batch& words) {
  if (bits == words.width) return erase_symbols(hits, words);
  Scratch scratch;
  const Rows symbols = scratch.zero_rows(words.length());
  for (size_t i = 0; i < symbols.size(); ++i) {
    for (size_t unit = i * words.width / bits; unit * bits < (i + 1) * words.width; ++unit) symbols[i] |= hits[unit];
  }
  erase_symbols(symbols, words);
}

NoiseLaw without_units(const NoiseLaw& law) {
  const auto* units = std::get_if<UnitHits>(&law);
  return units == nullptr ? law : std::visit([](const auto& plain) { return NoiseLaw(plain); }, units->law);
}

size_t unit_bits_of(const NoiseLaw& law) {
  const auto* units = std::get_if<UnitHits>(&law);
  return units == nullptr ? 0 : units->bits;
}

IndependentHits mean_of(const NoiseLaw& plain) {
  const auto* chain = std::get_if<MarkovHits>(&plain);
  if (chain == nullptr) return std::get<IndependentHits>(plain);
  return chain->erases ? IndependentHits{.p_erasure = mean_hits(*chain)}
                       : IndependentHits{.p_error = mean_hits(*chain)};
}

ChannelFamily with_unit(const char* usual, ChannelFamily family, const decltype(ChannelFamily::make)& on_bits) {
  family.description.parameters.push_back(unit_parameter(usual));
  family.make = [usual, on_bits, plain = family.make](const Link& link, Arguments& arguments) {
    const Shape& shape = link.shape;
    const std::string unit = arguments.text("unit");
    if (unit != "symbol" && !std::has_single_bit(shape.q)) {
      arguments.refuse("unit", R"(this channel hits {}s, but the code's symbols have {} values; give "unit": "symbol")",
                       name_of_unit(unit), shape.q);
    }
    // Spellings of one unit become one, and so share their random streams and their points.
    const size_t bits = bits_in_unit(unit, shape);
    for (const char* name : {"bit", "symbol", usual}) {
      if (bits == bits_in_unit(name, shape)) arguments.set("unit", std::string(name));
    }
    if (arguments.text("unit") == usual) return plain(link, arguments);
    if (bits == 1 && on_bits) return on_bits(link, arguments);
    const Units units(shape, bits);
    Link of_units = units.link();
    of_units.shape.transmissions = shape.transmissions;
    return units.hit_by(plain(of_units, arguments));
  };
  return family;
}

size_t bits_in_unit(const std::string& unit, const Shape& shape) {
  return unit == "bit" ? 1 : unit == "symbol" ? shape.width() : std::stoul(unit);
}

std::string name_of_unit(const std::string& unit) {
  return unit == "bit" || unit == "symbol" ? unit : unit == "1" ? "bit" : unit + "-bit unit";
}

}  // namespace fecsim
