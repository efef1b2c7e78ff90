// The words that a command is given.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

// Prints `answer(word)` on a line for each of `words`, or if there are none, for each row of the table on
// standard input. A refusal names the word or the line.
void answer_each_word(const std::vector<std::string>& words,
                      const std::function<std::string(std::string_view)>& answer);

}  // namespace fecsim
