// The codes of Shannon's proof, drawn from a seed.
#include <set>

#include "codes/algebra/linear_algebra.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/declared_distance.hpp"
#include "codes/families/listed_code.hpp"

namespace fecsim {
namespace {

std::vector<Parameter> random_parameters() {
  return {Parameter::integer("n", "length", 1, kMaxLength), Parameter::integer("k", "message length", 1, kMaxLength),
          Parameter::integer("seed", "chooses the code", 0, int64_t{1} << 53).defaults_to(0),
          declared_distance_parameter()};
}

size_t message_length(const Arguments& arguments) {
  const size_t k = arguments.count("k");
  if (k > arguments.count("n"))
    arguments.refuse("k", "{} is more than the length; use at most {}", k, arguments.count("n"));
  return k;
}

void draw(SplitMix& random, size_t q, std::span<Symbol> word) {
  for (Symbol& symbol : word) symbol = random.below(q);
}

// Every subspace has as many generators as any other, so all are equally likely.
std::unique_ptr<Code> make_linear(Arguments& arguments) {
  const Field field = field_from(arguments);
  const size_t k = message_length(arguments);
  SplitMix random(arguments.count("seed"));
  Matrix generator = at_place(arguments.place_of("k"), [&] { return Matrix(k, arguments.count("n")); });
  do {
    for (size_t i = 0; i < k; ++i) draw(random, field.q(), generator[i]);
  } while (row_reduce(field, generator).size() < k);
  auto code = std::make_unique<LinearCode>(SystematicForm::from_generator(field, std::move(generator)));
  code->set_distance(distance_from(arguments, minimum_distance(*code)));
  return code;
}

std::unique_ptr<Code> make_listed(Arguments& arguments) {
  const size_t q = arguments.count("q");
  const size_t n = arguments.count("n");
  const size_t k = message_length(arguments);
  if (word_count(q, k) * static_cast<double>(n) > kMostListedSymbols) {
    arguments.refuse("k",
                     R"({}^{} words of length {} are more than the {} symbols that a list holds; )"
                     R"(use a smaller k, or "random_linear")",
                     q, k, n, kMostListedSymbols);
  }
  SplitMix random(arguments.count("seed"));
  Matrix words(std::llround(word_count(q, k)), n);
  std::set<Word> drawn;
  for (size_t i = 0; i < words.rows(); ++i) {
    do {
      draw(random, q, words[i]);
    } while (!drawn.emplace(words[i].begin(), words[i].end()).second);
  }
  const Distance distance = distance_from(arguments, listed_distance_range(q, words));
  return listed_code(q, std::move(words), distance);
}

// A draw is seldom as good as a construction, and is slow to decode.
std::vector<Ladder> no_ladders(size_t) { return {}; }

}  // namespace

CodeFamily random_linear_family() {
  return {{.name = "random_linear",
           .summary = "A linear code drawn uniformly from all of its length and dimension. The message stands on the "
                      "leftmost information set.",
           .parameters = with_field(random_parameters()),
           .example = R"({"type": "random_linear", "n": 20, "k": 8, "seed": 1})",
           .ladders = no_ladders},
          make_linear};
}

CodeFamily random_family() {
  std::vector<Parameter> parameters = random_parameters();
  parameters.push_back(Parameter::integer("q", "alphabet size", 2, Field::kMaxSize).defaults_to(2));
  return {{.name = "random",
           .summary = "q^k words drawn uniformly and independently, except that a repeated word is drawn again.",
           .parameters = std::move(parameters),
           .example = R"({"type": "random", "n": 20, "k": 5, "seed": 1})",
           .ladders = no_ladders},
          make_listed};
}

}  // namespace fecsim
