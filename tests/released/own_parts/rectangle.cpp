// A code: a square of message bits, then a parity bit for each row, each column and the whole.
#include <fecsim/parts.hpp>

using namespace fecsim;

class Rectangle : public Code {
 public:
  explicit Rectangle(size_t side) : Code({.n = (side + 1) * (side + 1), .k = side * side}, {.exact = 4}), side_(side) {}

  Word encode(WordView message) const override {
    Word word(message.begin(), message.end());
    word.resize(shape().n);
    for (size_t i = 0; i < message.size(); ++i) {
      word[message.size() + i / side_] ^= message[i];
      word[message.size() + side_ + i % side_] ^= message[i];
      word.back() ^= message[i];
    }
    return word;
  }

  Word message_of(WordView word) const override {
    const WordView message = word.first(shape().k);
    return {message.begin(), message.end()};
  }

 private:
  size_t side_;
};

CodeFamily rectangle_family() {
  return {{.name = "rectangle",
           .summary = "A square of bits with a parity bit for each row and column.",
           .parameters = {Parameter::integer("side", "message bits in a row", 1, 100)},
           .example = R"({"type": "rectangle", "side": 3})"},
          [](Arguments& arguments) { return std::make_unique<Rectangle>(arguments.count("side")); }};
}
