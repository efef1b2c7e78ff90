// Input that is accepted, but may not mean what its author meant.
#pragma once

#include <functional>
#include <string>

namespace fecsim {

// Says "place: text" to whoever listens. Nobody does, until a program sets a listener before it starts any thread.
void remark(const std::string& place, const std::string& text);
void listen_for_remarks(std::function<void(const std::string&)> listener);

// Refuses input that could be meant in two ways. `text` gives both, and how to write each.
void doubt(const std::string& place, const std::string& text);
// While one lives, its thread has no doubts, and takes all as it is written: a results file's codes were made so.
class AsWritten {
 public:
  AsWritten();
  ~AsWritten();
  AsWritten(const AsWritten&) = delete;
  AsWritten& operator=(const AsWritten&) = delete;
};

// Runs `work`, and drops the remarks that it makes on this thread.
void without_remarks(const std::function<void()>& work);

}  // namespace fecsim
