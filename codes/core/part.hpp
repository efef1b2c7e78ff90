// A code that is given as a parameter of another.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace fecsim {

class Code;
class Decoder;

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

}  // namespace fecsim
