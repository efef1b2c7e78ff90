#include "codes/families/rate_matched_code.hpp"

#include "codes/analysis/structure.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/rate_matched.hpp"
#include "codes/graph/sparse_code.hpp"

namespace fecsim {
namespace {

constexpr const char* kAmbiguous = "with these positions two messages would share a word; send more of them";

class Matched : public Wrapper {
 public:
  Matched(std::shared_ptr<const Code> whole, Positions sent)
      : whole_(std::move(whole)), matching_(std::move(sent), whole_->shape().n) {}

  const RateMatching& matching() const { return matching_; }
  const Code& inner() const override { return *whole_; }
  bool only_reorders() const override { return false; }
  std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const override {
    return rate_matched_decoder(*whole_, matching_, of_inner);
  }

  Shape sent_shape() const {
    Shape shape = whole_->shape();
    shape.n = matching_.sent().size();
    return shape;
  }

  Distance sent_distance() const {
    const size_t d = whole_->distance().at_least();
    return {.proven = d - std::min(matching_.unsent().size(), d - 1)};
  }

  void encode_whole(const Batch& messages, const Batch& words) const {
    Scratch scratch;
    const Batch whole = scratch.batch(matching_.length(), words.width);
    whole_->encode_batch(messages, whole);
    gather(whole, matching_.sent(), {.bits = words.bits, .width = words.width});
  }

 private:
  std::shared_ptr<const Code> whole_;
  RateMatching matching_;
};

// The bits that are not sent are solved for only if the message needs them.
class MatchedSparse : public DenseOnDemand, public Matched {
 public:
  explicit MatchedSparse(const Matched& matched) : DenseOnDemand(matched.sent_shape()), Matched(matched) {
    hides_message_ = std::ranges::any_of(as_sparse(inner())->information(),
                                         [&](size_t bit) { return matching().copies_of(bit).empty(); });
  }

  bool is_ambiguous() const { return hides_message_ && !solver().free().empty(); }

  void encode_batch(const Batch& messages, const Batch& words) const override { encode_whole(messages, words); }
  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch whole = matching().first_copies(words, scratch);
    if (hides_message_) solver().solve(whole.bits);
    inner().read_messages(whole, messages);
  }
  std::string default_decoder() const override { return inner().default_decoder(); }

 private:
  const SparseSolver& solver() const {
    std::call_once(made_, [&] { solver_.emplace(as_sparse(inner())->checks(), matching().unsent()); });
    return *solver_;
  }

  bool hides_message_;
  mutable std::once_flag made_;
  mutable std::optional<SparseSolver> solver_;
};

// Any other code. The message of a linear one is read through the dense form of what is sent.
class MatchedDense : public Code, public Matched {
 public:
  explicit MatchedDense(const Matched& matched)
      : Code(matched.sent_shape(), matched.sent_distance()), Matched(matched) {
    constexpr size_t kMostEntries = size_t{1} << 22;
    const bool sends_all = matching().unsent().empty();
    const LinearCode* linear = sends_all && shape().k * shape().n > kMostEntries ? nullptr : linear_part(inner());
    if (linear == nullptr && sends_all) return;
    if (linear == nullptr) {
      refuse(R"(only a linear code that is small enough for dense matrices can have positions that are not sent; )"
             R"("puncture" serves others)");
    }
    Matrix generator(shape().k, shape().n);
    for (size_t i = 0; i < shape().k; ++i)
      std::ranges::copy(pick(generator_row(*linear, i), matching().sent()), generator[i].begin());
    try {
      linear_ = code_from_generator(linear->field(), generator);
    } catch (const InputError&) {
      refuse("{}", kAmbiguous);
    }
    const Word of_zero = MatchedDense::encode(Word(shape().k));
    is_shifted_ = weight(of_zero) != 0;
    shift_ = linear_->message_of(of_zero);
  }

  Word encode(WordView message) const override { return pick(inner().encode(message), matching().sent()); }
  void encode_batch(const Batch& messages, const Batch& words) const override { encode_whole(messages, words); }

  Word message_of(WordView word) const override {
    if (!linear_) {
      Word whole(matching().length());
      for (size_t i = 0; i < whole.size(); ++i) whole[i] = word[matching().copies_of(i)[0]];
      return inner().message_of(whole);
    }
    Word message = linear_->message_of(word);
    linear_->field().add_multiple(message, linear_->field().negate(1), shift_);
    return message;
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    if (linear_)
      return weight(shift_) == 0 ? linear_->read_messages(words, messages) : Code::read_messages(words, messages);
    Scratch scratch;
    inner().read_messages(matching().first_copies(words, scratch), messages);
  }

  const Code& unshifted() const override { return is_shifted_ ? *linear_ : static_cast<const Code&>(*this); }
  const Code& dense_form() const override {
    return linear_ && !is_shifted_ ? *linear_ : static_cast<const Code&>(*this);
  }
  std::string default_decoder() const override { return inner().default_decoder(); }

 private:
  std::unique_ptr<LinearCode> linear_;
  bool is_shifted_ = false;
  Word shift_;  // what that reads from the word of the zero message
};

}  // namespace

std::unique_ptr<Code> rate_matched_code(std::shared_ptr<const Code> whole, Positions sent, bool may_be_ambiguous) {
  const Matched matched(std::move(whole), std::move(sent));
  if (as_sparse(matched.inner()) == nullptr) return std::make_unique<MatchedDense>(matched);
  auto code = std::make_unique<MatchedSparse>(matched);
  if (!may_be_ambiguous && code->is_ambiguous()) refuse("{}", kAmbiguous);
  return code;
}

std::optional<TannerGraph> tanner_graph_of(const Code& code) {
  if (const SparseCode* sparse = as_sparse(code)) return TannerGraph{sparse->checks(), Positions(code.shape().n, 1)};
  const Wrapper* wrapper = as_wrapper(code);
  if (wrapper == nullptr) return std::nullopt;
  const auto* matched = dynamic_cast<const Matched*>(wrapper);
  if (matched == nullptr) return tanner_graph_of(wrapper->inner());
  const SparseCode* sparse = as_sparse(matched->inner());
  if (sparse == nullptr) return std::nullopt;
  TannerGraph graph{sparse->checks(), {}, sparse->blocks()};
  for (size_t i = 0; i < sparse->shape().n; ++i) graph.copies.push_back(matched->matching().copies_of(i).size());
  return graph;
}

}  // namespace fecsim
