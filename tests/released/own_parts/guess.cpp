// A decoder for any binary code: it guesses the noise, lightest first, until what is left is a codeword.
#include <fecsim/parts.hpp>

using namespace fecsim;

class Guess : public Decoder {
 public:
  Guess(const Code& code, size_t most) : code_(code), most_(most) {}

  // Optional. With it, "stratified" need not sample the patterns that are always corrected.
  bool survives(const Damage& damage) const override {
    return damage.erasures == 0 && damage.errors <= most_ && 2 * damage.errors < code_.distance().at_least();
  }

  std::optional<Word> decode(const Received& received) const override {
    Word word = received.symbols;
    for (size_t flips = 0; flips <= most_; ++flips) {
      if (finds_codeword(word, 0, flips)) return word;
    }
    return std::nullopt;
  }

 private:
  bool finds_codeword(Word& word, size_t first, size_t flips) const {
    if (flips == 0) return code_.encode(code_.message_of(word)) == word;
    for (size_t i = first; i < word.size(); ++i) {
      word[i] ^= 1;
      if (finds_codeword(word, i + 1, flips - 1)) return true;
      word[i] ^= 1;
    }
    return false;
  }

  const Code& code_;
  size_t most_;
};

DecoderFamily guess_family() {
  return {{.name = "guess",
           .summary = "Tries every pattern of up to so many flips.",
           .parameters = {Parameter::integer("flips", "most bits flipped", 0, 8).defaults_to(1)},
           .example = R"({"type": "guess", "flips": 2})"},
          [](const Code& code, Arguments& arguments) {
            if (code.shape().q != 2) arguments.refuse("type", "guess needs a binary code");
            return std::make_unique<Guess>(code, arguments.count("flips"));
          }};
}
