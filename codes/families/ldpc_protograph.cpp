// LDPC codes lifted from the user's protograph, alone or coupled into a chain.
#include "codes/core/family.hpp"
#include "codes/graph/coupled_code.hpp"
#include "codes/graph/girth_lifting.hpp"
#include "codes/graph/protograph.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

// A protograph that is not coupled is a chain of one position.
struct ProtographChain {
  const Matrix& parts;  // one above the other
  size_t memory;
  size_t length;

  size_t band_rows() const { return parts.rows() / (memory + 1); }
  size_t rows() const { return band_rows() * (length + memory); }
  size_t columns() const { return parts.columns() * length; }

  Positions degrees() const {
    Positions sums(parts.columns());
    for (size_t row = 0; row < parts.rows(); ++row) {
      for (size_t column = 0; column < parts.columns(); ++column) sums[column] += parts[row][column];
    }
    return sums;
  }

  size_t largest_lifting() const {
    size_t edges = 0;
    for (const size_t degree : degrees()) edges += degree;
    return std::min(kMaxSparseLength / std::max(rows(), columns()), kMaxOnes / length / edges);
  }

  // Short cycles among columns of low degree do most harm, so their edges come first.
  BlockGraph graph() const {
    Positions order = complement({}, parts.columns());
    const Positions degree = degrees();
    std::ranges::stable_sort(order, {}, [&](size_t column) { return degree[column]; });
    std::vector<Circulant> position;
    for (const size_t column : order) {
      for (size_t row = 0; row < parts.rows(); ++row)
        position.insert(position.end(), parts[row][column], {row, column, 0});
    }
    BlockGraph whole{rows(), columns()};
    for (size_t t = 0; t < length; ++t) {
      for (const Circulant& edge : position)
        whole.edges.push_back({t * band_rows() + edge.row, t * parts.columns() + edge.column, 0});
    }
    return whole;
  }
};

ProtographChain protograph_chain(const Arguments& arguments) {
  if (arguments.has("memory") && !arguments.has("length"))
    arguments.refuse("memory", R"(give "length" too: the number of positions in the chain)");
  if (arguments.has("length") && !arguments.has("memory"))
    arguments.refuse("length", R"(this counts the positions of a coupled chain; give "memory" too, or remove it)");
  const bool is_coupled = arguments.has("length");
  const ProtographChain chain{arguments.matrix("protograph"), is_coupled ? arguments.count("memory") : 0,
                              is_coupled ? arguments.count("length") : 1};
  if (chain.parts.rows() % (chain.memory + 1) != 0)
    arguments.refuse("memory", "{} needs {} equal parts, one above the other, but the protograph has {} rows",
                     chain.memory, chain.memory + 1, chain.parts.rows());
  const Positions degrees = chain.degrees();
  if (const auto lone = std::ranges::find(degrees, 0); lone != degrees.end())
    arguments.refuse("protograph", "column {} is in no check; give it an edge, or remove it", lone - degrees.begin());
  return chain;
}

SparseMatrix lifted_chain(const Arguments& arguments, const ProtographChain& chain) {
  const size_t lifting = arguments.count("lifting");
  const size_t girth = arguments.count("girth");
  const size_t seed = arguments.count("seed");
  const size_t largest = chain.largest_lifting();
  if (girth % 2 != 0) arguments.refuse("girth", "every cycle has an even length; give {} or {}", girth - 1, girth + 1);
  if (lifting > largest)
    arguments.refuse("lifting", "{} passes the limit of {} rows or columns, or of {} ones; {}", lifting,
                     kMaxSparseLength, kMaxOnes,
                     largest > 0 ? fmt::format("give at most {}", largest) : "so does any, unless the graph shrinks");
  const BlockGraph graph = chain.graph();
  if (const size_t parallel = most_parallel_edges(graph); lifting < parallel)
    arguments.refuse("lifting", "{} cannot keep {} parallel edges apart; give at least that", lifting, parallel);
  if (std::optional<SparseMatrix> checks = lift_to_girth(graph, lifting, girth, seed)) return *checks;

  const std::optional<size_t> enough = lifting_that_reaches(graph, lifting, girth, seed, largest);
  arguments.refuse(
      "girth", "a lifting of {} reached girth {}, not {}; ask for that, {}", lifting,
      girth_within_reach(graph, lifting, girth, seed), girth,
      enough ? fmt::format(R"(or give "lifting": {}, which reaches {})", *enough, girth)
             : fmt::format("since no lifting that was tried reaches {}, up to the largest, {}", girth, largest));
}

Positions unsent_copies(const Arguments& arguments, const ProtographChain& chain) {
  std::vector<bool> is_punctured(chain.parts.columns());
  for (const auto column : arguments.has("punctured") ? arguments.integers("punctured") : Integers()) {
    if (static_cast<size_t>(column) >= is_punctured.size())
      arguments.refuse("punctured", "{} is outside the protograph, whose columns run from 0 to {}", column,
                       is_punctured.size() - 1);
    if (is_punctured[column]) arguments.refuse("punctured", "{} is punctured twice; keep one", column);
    is_punctured[column] = true;
  }
  if (std::ranges::count(is_punctured, false) == 0) arguments.refuse("punctured", "these are all; send some column");
  const size_t lifting = arguments.count("lifting");
  Positions unsent;
  for (size_t column = 0; column < std::min(chain.columns() * lifting, kMaxSparseLength); ++column) {
    if (is_punctured[column / lifting % is_punctured.size()]) unsent.push_back(column);
  }
  return unsent;
}

std::unique_ptr<Code> make_ldpc_protograph(Arguments& arguments) {
  const ProtographChain chain = protograph_chain(arguments);
  const Positions unsent = unsent_copies(arguments, chain);
  const SparseMatrix checks = lifted_chain(arguments, chain);
  std::unique_ptr<SparseCode> code = at_place(arguments.place_of("protograph"), [&]() -> std::unique_ptr<SparseCode> {
    if (arguments.has("length")) return std::make_unique<CoupledCode>(checks, unsent, chain.length, chain.memory);
    return std::make_unique<SparseCode>(checks, unsent);
  });
  code->set_blocks(blocks_of(checks, arguments.count("lifting")));
  if (unsent.empty()) return code;
  return at_place(arguments.place_of("punctured"),
                  [&] { return rate_matched_code(std::move(code), complement(unsent, checks.columns())); });
}

}  // namespace

CodeFamily ldpc_protograph_family() {
  constexpr int64_t kMost = kMaxSparseLength;
  constexpr int64_t kLargestGirth = 40;
  return {{.name = "ldpc_protograph",
           .summary = "A quasi-cyclic lifting of your protograph that has a given girth, alone or as a spatially "
                      "coupled chain.",
           .parameters = {Parameter::matrix("protograph", "the number of edges between each check (row) and column"),
                          Parameter::integer("lifting", "copies of each node", 1, kMost),
                          Parameter::integers(
                              "punctured", "columns of the protograph that are not sent, counted from 0", 0, kMost - 1)
                              .optional(),
                          Parameter::integer("girth", "no cycle is shorter", 4, kLargestGirth).defaults_to(6),
                          Parameter::integer("seed", "chooses the code", 0, INT32_MAX).defaults_to(1),
                          Parameter::integer("memory", "couples: the rows are this many equal parts, and one more", 0,
                                             kMost)
                              .optional(),
                          Parameter::integer("length", "positions in the coupled chain", 1, kMost).optional()},
           .example = R"({"type": "ldpc_protograph", "protograph": [[3, 3]], "lifting": 24})"},
          make_ldpc_protograph};
}

}  // namespace fecsim
