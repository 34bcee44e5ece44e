// Reads a file of text line by line, as UTF-8, however it was saved.
//
// A byte-order mark announces UTF-8, UTF-16 or UTF-32, and UTF-16 is also known by its zero bytes. In any other file, a
// line that is not valid UTF-8 is taken for Windows-1252. Lines end with LF, CRLF or CR.
#pragma once

#include <iconv.h>

#include <cstdint>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

// Turns text of one encoding into UTF-8.
class Decoder {
 public:
  explicit Decoder(const char* encoding);

  // Appends as much as is valid to `text`, and returns the number of bytes that this has used up.
  std::size_t decode(std::string_view bytes, std::string& text);

 private:
  std::unique_ptr<void, int (*)(iconv_t)> converter_;
};

class TextFile {
 public:
  explicit TextFile(const std::string& path);
  TextFile(std::unique_ptr<std::istream> stream, std::string name);

  // Reads the next line, without its end. Returns false if there is none.
  bool read_line(std::string& line);

  const std::string& name() const { return name_; }
  std::int64_t lines_read() const { return lines_read_; }

  // Throws BadInput, with the name of the file and the number of the line before the cause.
  [[noreturn]] void refuse(std::int64_t line, std::string_view cause) const;

 private:
  bool has_more();
  void read_block();
  void find_encoding();
  void repair(std::string& line);

  std::unique_ptr<std::istream> stream_;
  std::string name_;
  std::string bytes_;  // read, and not yet decoded
  std::string text_;   // decoded, and given out up to `next_`
  std::size_t next_ = 0;
  std::optional<Decoder> wide_;  // for UTF-16 and UTF-32
  std::optional<Decoder> utf8_;
  std::optional<Decoder> windows_;
  std::int64_t lines_read_ = 0;
  bool is_at_beginning_ = true;
};

// All of a file, with LF at the end of each line.
std::string read_text(TextFile file);

}  // namespace cli
