#include "support/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <system_error>
#include <utility>

#include "kinostitch/error.hpp"

namespace kinostitch {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxLinks = 40;

[[noreturn]] void fail(const fs::path& path, std::string_view action, int error) {
  throw InputError(
      fmt::format("{}: cannot {}: {}", path.string(), action, std::generic_category().message(error)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int number() const { return number_; }

  /// False, with errno set, on failure. Network file systems report a full disk only on closing.
  [[nodiscard]] bool write_and_close(std::string_view bytes) {
    if (number_ < 0) return false;
    while (!bytes.empty()) {
      const ssize_t count = ::write(number_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) bytes.remove_prefix(count);
    }
    return ::close(std::exchange(number_, -1)) == 0;
  }

 private:
  int number_;
};

/// What a path leads to, once its symbolic links are followed.
struct Target {
  fs::path path;
  /// Set if the path names one of this process's descriptors, whose file must not be replaced under it.
  int descriptor = -1;
  /// The type and permissions, or 0 if nothing is there yet.
  mode_t mode = 0;

  [[nodiscard]] bool in_place() const { return descriptor >= 0 || (mode != 0 && !S_ISREG(mode)); }
  [[nodiscard]] fs::path folder() const { return path.has_parent_path() ? path.parent_path() : "."; }
};

Target writable_target(const fs::path& path) {
  if (path == kStandardOutput) return {path, STDOUT_FILENO};
  Target target{path};
  std::error_code error;
  for (int links = 0; links < kMaxLinks && fs::is_symlink(target.path, error); ++links) {
    if (fs::equivalent(target.folder(), "/dev/fd", error)) {
      const std::string name = target.path.filename().string();
      std::from_chars(name.data(), name.data() + name.size(), target.descriptor);
      return target;
    }
    target.path = target.folder() / fs::read_symlink(target.path, error);
  }
  struct stat status = {};
  if (::stat(target.path.c_str(), &status) == 0) {
    target.mode = status.st_mode;
    if (S_ISDIR(target.mode)) fail(path, "write", EISDIR);
    if (::access(target.path.c_str(), W_OK) != 0) fail(path, "write", errno);
  } else if (errno != ENOENT || !target.path.has_filename()) {
    fail(path, "write", errno);
  }
  return target;
}

/// Creates a file beside the target, since a rename is atomic only within one file system.
int create_temporary(const Target& target, fs::path& name) {
  for (int attempt = 0;; ++attempt) {
    name = target.folder() / fmt::format(".kinostitch-{}-{}.tmp", ::getpid(), attempt);
    const int number = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (number >= 0 || errno != EEXIST) return number;
  }
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t max_bytes) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status = {};
  if (file.number() < 0 || ::fstat(file.number(), &status) != 0) fail(path, "read", errno);

  // A pipe has no size, so the buffer may have to grow. One spare byte tells the end from a full buffer.
  std::string bytes;
  std::size_t filled = 0;
  const auto stated = static_cast<std::size_t>(status.st_size);
  while (std::max(stated, filled) <= max_bytes) {
    if (filled == bytes.size()) bytes.resize(std::min(std::max(stated, 2 * filled + 4096), max_bytes) + 1);
    const ssize_t count = ::read(file.number(), bytes.data() + filled, bytes.size() - filled);
    if (count < 0 && errno != EINTR) fail(path, "read", errno);
    if (count > 0) filled += count;
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
  }
  throw InputError(fmt::format("{}: the file is larger than the limit of {:g} MiB", path.string(),
                               static_cast<double>(max_bytes) / (1 << 20)));
}

void write_whole(const fs::path& path, std::string_view bytes) {
  const Target target = writable_target(path);
  if (target.in_place()) {
    Descriptor stream(target.descriptor >= 0 ? ::fcntl(target.descriptor, F_DUPFD_CLOEXEC, 0)
                                             : ::open(target.path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!stream.write_and_close(bytes)) fail(path, "write", errno);
    return;
  }
  fs::path temporary;
  Descriptor file(create_temporary(target, temporary));
  if (file.number() < 0) fail(path, "write", errno);
  if (target.mode != 0) ::fchmod(file.number(), target.mode & 0777);
  if (!file.write_and_close(bytes) || ::rename(temporary.c_str(), target.path.c_str()) != 0) {
    const int error = errno;
    ::unlink(temporary.c_str());
    fail(path, "write", error);
  }
}

void require_writable(const fs::path& path) {
  const Target target = writable_target(path);
  if (target.in_place()) return;
  // Permission bits don't tell: root passes them everywhere, and still can't create a file in /proc.
  fs::path temporary;
  const Descriptor file(create_temporary(target, temporary));
  if (file.number() < 0) fail(path, "write", errno);
  ::unlink(temporary.c_str());
}

}  // namespace kinostitch
