#include "support/file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "refusal.hpp"
#include "scratch.hpp"

namespace kinostitch::test {
namespace {

namespace fs = std::filesystem;

/// Runs `work` in a process of its own, which exits 2 for an InputError.
template <class Work>
pid_t in_child(const Work& work) {
  const pid_t child = ::fork();
  if (child != 0) return child;
  try {
    work();
  } catch (const InputError&) {
    ::_exit(2);
  }
  ::_exit(0);
}

int status_of(pid_t child) {
  int status = 0;
  ::waitpid(child, &status, 0);
  return status;
}

/// Writes more than a file may hold, which fails midway as on a full disk.
int overfill(const fs::path& file, void (*on_signal)(int)) {
  return status_of(in_child([&] {
    const rlimit small{1000, 1000};
    const rlimit none{0, 0};
    ::setrlimit(RLIMIT_FSIZE, &small);
    ::setrlimit(RLIMIT_CORE, &none);
    std::signal(SIGXFSZ, on_signal);
    write_whole(file, std::string(5000, 'x'));
  }));
}

TEST(WholeFile, AFullDiskLeavesTheOldFileAndNothingElse) {
  const Scratch scratch;
  const fs::path file = scratch.write("out", "old");
  const int status = overfill(file, SIG_IGN);
  EXPECT_EQ(WEXITSTATUS(status), 2);
  EXPECT_EQ(contents(file), "old");
  EXPECT_EQ(scratch.file_count(), 1);
}

TEST(WholeFile, AKillMidwayLeavesTheOldFile) {
  const Scratch scratch;
  const fs::path file = scratch.write("out", "old");
  const int status = overfill(file, SIG_DFL);
  EXPECT_TRUE(WIFSIGNALED(status));
  EXPECT_EQ(contents(file), "old");
}

TEST(WholeFile, TwoWritersNeverMix) {
  const Scratch scratch;
  const std::string one(200'000, '1');
  const std::string two(100'000, '2');
  const fs::path file = scratch.write("out", one);
  const auto keep_writing = [&](const std::string& bytes) {
    return in_child([&] {
      for (int i = 0; i < 50; ++i) write_whole(file, bytes);
    });
  };
  const std::array writers{keep_writing(one), keep_writing(two)};
  for (int i = 0; i < 300; ++i) {
    const std::string seen = contents(file);
    EXPECT_TRUE(seen == one || seen == two);
  }
  for (const pid_t writer : writers) EXPECT_EQ(status_of(writer), 0);
  EXPECT_EQ(scratch.file_count(), 1);
}

TEST(WholeFile, KeepsLinksAndPermissions) {
  const Scratch scratch;
  const fs::path file = scratch.write("runs/1", "old");
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(file, private_file);
  for (const char* target : {"runs/1", "runs/2"}) {
    fs::create_symlink(target, scratch / "latest");
    write_whole(scratch / "latest", "new");
    EXPECT_TRUE(fs::is_symlink(scratch / "latest"));
    EXPECT_EQ(contents(scratch / target), "new");
    fs::remove(scratch / "latest");
  }
  EXPECT_EQ(fs::status(file).permissions(), private_file);
}

TEST(WholeFile, GoesThroughAPipe) {
  const Scratch scratch;
  const fs::path pipe = scratch / "pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  const std::string bytes = repeated("0123456789", 50'000);
  require_writable(pipe);
  const std::jthread writer([&] { write_whole(pipe, bytes); });
  EXPECT_EQ(contents(pipe), bytes);
  EXPECT_TRUE(fs::is_fifo(pipe));
}

TEST(WholeFile, AddsToAnOpenDescriptor) {
  const Scratch scratch;
  const fs::path log = scratch.write("log", "before ");
  const int descriptor = ::open(log.c_str(), O_WRONLY | O_APPEND);
  write_whole("/dev/fd/" + std::to_string(descriptor), "after");
  EXPECT_EQ(::close(descriptor), 0);
  EXPECT_EQ(contents(log), "before after");
}

TEST(WholeFile, SaysWhyNot) {
  const Scratch scratch;
  fs::create_symlink("loop", scratch / "loop");
  EXPECT_TRUE(refuses([&] { require_writable(scratch / "no/out"); }, "no/out: cannot write: No such file"));
  EXPECT_TRUE(refuses([&] { require_writable(scratch.folder()); }, "Is a directory"));
  EXPECT_TRUE(refuses([&] { write_whole(scratch / "loop", "x"); }, "symbolic links"));
  EXPECT_TRUE(refuses([&] { return contents(scratch / "missing"); }, "missing: cannot read: No such file"));
  EXPECT_TRUE(refuses([&] { return contents(scratch.folder()); }, "Is a directory"));
  require_writable(scratch / "out");
  EXPECT_EQ(scratch.file_count(), 1);
}

TEST(WholeFile, ReadsUpToItsLimit) {
  const Scratch scratch;
  const fs::path file = scratch.write("in", "12345");
  EXPECT_EQ(read_file(file, 5), "12345");
  EXPECT_TRUE(refuses([&] { return read_file(file, 4); }, "larger than the limit"));
  EXPECT_TRUE(refuses([&] { return read_file("/dev/zero", 1 << 20); }, "the limit of 1 MiB"));
}

}  // namespace
}  // namespace kinostitch::test
