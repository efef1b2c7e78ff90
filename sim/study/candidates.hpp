// The codes that a search may try for one message length, from the descriptions of all families.
#pragma once

#include <map>

#include "sim/experiment/plan.hpp"
#include "sim/text/json.hpp"

namespace fecsim {

// A code with one point of the channel.
struct Candidate {
  text::Json code;  // as an experiment takes it
  Shape shape;
  std::string decoder;
  bool is_on_a_graph;
  size_t d;  // that its own decoder works to

  size_t bits() const { return shape.n * shape.width(); }
  size_t message_bits() const { return shape.k * shape.width(); }
};

// How all the codes of a ladder are changed.
struct Form {
  bool extended = false;
  std::string decoder = {};  // in place of their own
  auto operator<=>(const Form&) const = default;
};

class Candidates {
 public:
  // `channel` is a command's argument. Refuses one that is bad, or is swept.
  Candidates(size_t bits, const std::string& channel);

  const std::vector<Ladder>& ladders() const { return ladders_; }
  // Shortened to the message. Nothing if there is no such code, it holds too little, or the channel refuses it.
  std::optional<Candidate> at(size_t ladder, size_t rung, const Form& form = {});
  // Nothing if its decoder refuses.
  std::optional<Plan> plan_of(const text::Json& code);
  // Null if it refuses such words.
  std::shared_ptr<const Channel> channel_for(const Shape& shape) const;

 private:
  std::optional<Candidate> made(text::Json code);

  size_t bits_;
  text::Json channel_;
  std::vector<Ladder> ladders_;
  std::map<std::pair<size_t, size_t>, std::optional<Candidate>> known_;
  std::pair<std::string, std::optional<Plan>> last_plan_;  // since a long code takes a while to build
};

}  // namespace fecsim
