// A code or a channel that is given as a parameter of another.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace fecsim {

class Channel;
class Code;
class Decoder;
struct Link;

namespace detail {

// A handle, cheap to copy. It keeps its code and its decoder alive.
class Part {
 public:
  // Whoever reads the parameter supplies this.
  class Source {
   public:
    virtual ~Source() = default;
    virtual std::shared_ptr<const Code> code() const = 0;
    virtual const std::string& place() const = 0;
    virtual bool names_decoder() const = 0;
    virtual const Decoder& decoder() const = 0;
  };

  explicit Part(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  std::shared_ptr<const Code> code() const { return source_->code(); }
  // Where the user wrote it, such as "codes[0].inner".
  const std::string& place() const { return source_->place(); }
  bool names_decoder() const { return source_->names_decoder(); }
  // The decoder that the user named, or else the code's default. It is built once, when first asked for. Ask while
  // making the outer code or its decoder: a named decoder that nothing has asked for by then is refused.
  const Decoder& decoder() const { return source_->decoder(); }

  const Source& source() const { return *source_; }
  friend bool operator==(const Part&, const Part&) = default;

 private:
  std::shared_ptr<const Source> source_;
};

using Parts = std::vector<Part>;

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

}  // namespace detail

}  // namespace fecsim
