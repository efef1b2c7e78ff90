// Random nestings of all that is registered. A family joins through the example in its description.
#pragma once

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "codes/core/error.hpp"
#include "codes/core/split_mix.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {

using Spec = nlohmann::json;

inline uint64_t setting(const char* name, uint64_t usual) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : usual;
}

// NESTINGS=50 tries fifty times as many, NESTINGS_EVERY=5 a fifth as many, and NESTING_SEED=2 others.
inline size_t trials_of(size_t usual) {
  return std::max<size_t>(1, usual * setting("NESTINGS", 1) / setting("NESTINGS_EVERY", 1));
}

inline Spec example_of(const Description& description) {
  const Spec example = Spec::parse(description.example);
  return example.is_string() ? Spec{{"type", example}} : example;
}

inline Spec with(Spec spec, const char* key, const Spec& value) {
  spec[key] = value;
  return spec;
}

// Nothing where the product refuses.
template <class Work>
auto unless_refused(const Work& work) -> std::optional<decltype(work())> {
  try {
    return work();
  } catch (const InputError& error) {
    // None of fecsim's own parts may be caught in a false claim.
    if (std::string_view(error.what()).find("should survive") != std::string::npos) FAIL_CHECK(error.what());
    return std::nullopt;
  }
}

class RandomParts {
 public:
  explicit RandomParts(uint64_t stream) : random_(SplitMix(setting("NESTING_SEED", 1)).ahead(stream)) {}

  template <class Items>
  auto one_of(const Items& items) {
    return *std::next(items.begin(), static_cast<long>(random_.below(items.size())));
  }

  // One that is accepted, up to three wrappers deep, with at most so many bits in a trial.
  Spec code(size_t most_bits) {
    for (const size_t depth = random_.below(4);;) {
      Spec spec = any_code(depth);
      const auto made = unless_refused([&] { return parse_code(spec.dump()); });
      if (made && (*made)->shape().trial_length() * (*made)->shape().width() <= most_bits) return spec;
    }
  }

  // The same with any decoder that takes it.
  Spec codec(size_t most_bits) {
    while (true) {
      const Spec bare = code(most_bits);
      for (int tries = 0; tries < 4; ++tries) {
        Spec spec = random_.below(8) == 0 ? bare : with(bare, "decoder", decoder());
        if (unless_refused([&] { return parse_codec(spec.dump()); })) return spec;
      }
    }
  }

  // With no large setting, such as a number of guesses, so that it is quick.
  Spec decoder() {
    Spec spec = example_of(one_of(decoder_families()).description);
    for (Spec& value : spec) value = value.is_number_integer() ? Spec(std::min(value.get<int>(), 200)) : value;
    return spec;
  }
  uint64_t seed() { return random_.next(); }

 private:
  Spec any_code(size_t depth) {
    while (true) {
      const Description description = one_of(code_families()).description;
      if (std::ranges::any_of(description.parameters, &Parameter::is_nested) != (depth > 0)) continue;
      Spec spec = example_of(description);
      // Two parts seldom fit by chance, so now and then they are the same, or the example's own stays.
      const Spec first = depth > 0 ? any_code(depth - 1) : Spec{};
      auto next_part = [&, is_first = true](const Spec& own) mutable {
        const uint64_t choice = std::exchange(is_first, false) ? 0 : random_.below(3);
        return choice == 0 ? first : choice == 1 ? own : any_code(random_.below(depth));
      };
      for (const Parameter& parameter : description.parameters) {
        if (!parameter.is_nested()) continue;
        Spec& value = spec[parameter.name];
        if (parameter.kind == Parameter::Kind::code) value = next_part(value);
        for (size_t i = 0; parameter.kind == Parameter::Kind::codes && i < value.size(); ++i)
          value[i] = next_part(value[i]);
      }
      return spec;
    }
  }

  SplitMix random_;
};

}  // namespace fecsim
