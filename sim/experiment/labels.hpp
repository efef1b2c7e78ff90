// Names for a legend, no two the same.
#pragma once

#include "codes/core/arguments.hpp"

namespace fecsim::experiment {

struct LabelDraft {
  std::string text;
  // Names and values, which are shown only where they tell curves apart.
  std::vector<std::pair<std::string, std::string>> details = {};

  // Matrices and the like are left out.
  void add_details(const Description& description, const Arguments& arguments);
  // Puts the details of such parameters in the text.
  void name_what_is_in_label(const Description& description);
};

// Drafts with the same text get the details in which they differ: "burst, length=4". Any still equal are numbered.
std::vector<std::string> distinct_labels(const std::vector<LabelDraft>& drafts);
// The same, but equal drafts share a label where they are in different groups.
std::vector<std::string> distinct_labels(const std::vector<LabelDraft>& drafts, const std::vector<size_t>& groups);

}  // namespace fecsim::experiment
