// A channel that is given as a parameter of another.
#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace fecsim {

class Channel;
struct Link;

// A handle, cheap to copy.
class Stage {
 public:
  // Whoever reads the parameter supplies this.
  class Source {
   public:
    virtual ~Source() = default;
    // The points of a curve share it while the link stays the same, so a long trace is unpacked and held only once.
    virtual std::shared_ptr<const Channel> channel(const Link& link) const = 0;
  };

  explicit Stage(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  std::shared_ptr<const Channel> channel(const Link& link) const { return source_->channel(link); }
  const Source& source() const { return *source_; }
  friend bool operator==(const Stage&, const Stage&) = default;

 private:
  std::shared_ptr<const Source> source_;
};

using Stages = std::vector<Stage>;

}  // namespace fecsim
