#include "reading/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "errors.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kBlock = 1 << 16;
constexpr std::size_t kLongestText = std::size_t{1} << 27;  // of a line, and of a file that is held whole
constexpr std::size_t kLongestCharacter = 4;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr std::array<Signature, 4> kWideEncodings{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                   {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                   {"\xFF\xFE", "UTF-16LE"},
                                                   {"\xFE\xFF", "UTF-16BE"}}};

constexpr std::array<Signature, 6> kOtherFormats{{{"PK\3\4", "a workbook, a document or a zip archive"},
                                                  {"\xD0\xCF\x11\xE0", "a workbook or a document"},
                                                  {"\x1F\x8B", "compressed by gzip"},
                                                  {"\x93NUMPY", "a binary file of NumPy"},
                                                  {"\x89HDF", "a binary file of HDF5"},
                                                  {"{\\rtf", "rich text"}}};

bool begins_with(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }

// In UTF-16, every second byte of digits and Latin letters is zero.
const char* unmarked_utf16(std::string_view bytes) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == '\0' ? 1U : 0U;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (4 * more <= bytes.size() || 8 * fewer >= more) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

[[noreturn]] void cannot_read(const std::string& name) {
  throw BadInput("cannot read {}: {}", name, std::generic_category().message(errno));
}

iconv_t open_converter(const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) != -1) return converter;
  throw BadInput("this system cannot read text in {}; save the file as UTF-8", encoding);
}

}  // namespace

Decoder::Decoder(const char* encoding) : converter_(open_converter(encoding), iconv_close) {}

std::size_t Decoder::decode(std::string_view bytes, std::string& text) {
  std::size_t room = kLongestCharacter * bytes.size();
  text.resize(text.size() + room);
  char* to = text.data() + text.size() - room;
  char* from = const_cast<char*>(bytes.data());  // which iconv only reads
  std::size_t left = bytes.size();
  iconv(converter_.get(), &from, &left, &to, &room);
  text.resize(text.size() - room);
  return bytes.size() - left;
}

TextFile::TextFile(const std::string& path) : name_(path) {
  stream_ = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (stream_->fail()) cannot_read(path);
}

TextFile::TextFile(std::unique_ptr<std::istream> stream, std::string name)
    : stream_(std::move(stream)), name_(std::move(name)) {}

bool TextFile::read_line(std::string& line) {
  line.clear();
  if (!has_more()) return false;
  ++lines_read_;
  while (has_more()) {
    const auto begin = text_.begin() + static_cast<std::ptrdiff_t>(next_);
    const auto end = std::find_if(begin, text_.end(), [](char c) { return c == '\n' || c == '\r' || c == '\0'; });
    line.append(begin, end);
    next_ += static_cast<std::size_t>(end - begin);
    if (line.size() > kLongestText) refuse(lines_read_, fmt::format("it is longer than {} bytes", kLongestText));
    if (end == text_.end()) continue;
    const char ending = text_[next_++];
    if (ending == '\0') refuse(lines_read_, "it holds bytes that are not text; the file is damaged, or is binary");
    if (ending == '\r' && has_more() && text_[next_] == '\n') ++next_;
    break;
  }
  repair(line);
  return true;
}

void TextFile::refuse(std::int64_t line, std::string_view cause) const {
  throw BadInput("{}, line {}: {}", name_, line, cause);
}

bool TextFile::has_more() {
  while (next_ == text_.size() && !stream_->eof()) read_block();
  return next_ < text_.size();
}

void TextFile::read_block() {
  const std::size_t kept = bytes_.size();
  bytes_.resize(kept + kBlock);
  stream_->read(bytes_.data() + kept, kBlock);
  if (stream_->bad()) cannot_read(name_);
  bytes_.resize(kept + static_cast<std::size_t>(stream_->gcount()));
  if (std::exchange(is_at_beginning_, false)) find_encoding();
  text_.clear();
  next_ = 0;
  if (!wide_) return text_.swap(bytes_);
  bytes_.erase(0, wide_->decode(bytes_, text_));
  // The end of a block may cut a character. Anything else that is left over is damage, which read_line will come to.
  if (bytes_.size() >= (stream_->eof() ? 1 : kLongestCharacter)) text_ += '\0';
}

void TextFile::find_encoding() {
  const auto matches = [this](const Signature& signature) { return begins_with(bytes_, signature.bytes); };
  const auto* const other = std::find_if(kOtherFormats.begin(), kOtherFormats.end(), matches);
  if (other != kOtherFormats.end()) throw BadInput("{} is {}; save it as plain text or CSV", name_, other->meaning);
  const auto* const marked = std::find_if(kWideEncodings.begin(), kWideEncodings.end(), matches);
  const char* encoding = marked != kWideEncodings.end() ? marked->meaning : unmarked_utf16(bytes_);
  if (encoding != nullptr) wide_.emplace(encoding);
}

void TextFile::repair(std::string& line) {
  if (!line.empty() && line.back() == '\x1A') line.pop_back();  // with which DOS ends a file
  if (std::all_of(line.begin(), line.end(), [](unsigned char c) { return c < 0x80; })) return;
  // Files that have been joined have a byte-order mark on a later line.
  while (begins_with(line, kByteOrderMark)) line.erase(0, kByteOrderMark.size());
  std::string text;
  if (!utf8_) utf8_.emplace("UTF-8");
  if (utf8_->decode(line, text) == line.size()) return;

  text.clear();
  if (!windows_) windows_.emplace("WINDOWS-1252");
  for (const char& byte : line) {
    if (windows_->decode({&byte, 1}, text) == 0) text += "\uFFFD";
  }
  line = std::move(text);
}

std::string read_text(TextFile file) {
  std::string text;
  for (std::string line; file.read_line(line);) {
    if (!begins_with(line, "```")) text += line;  // which comes along when text is copied from a page of Markdown
    text += '\n';
    if (text.size() > kLongestText) throw BadInput("{} is longer than {} bytes", file.name(), kLongestText);
  }
  return text;
}

}  // namespace cli
