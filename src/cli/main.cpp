#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

#include "cli/run.hpp"

namespace {

/// A plan touches a few megabytes once, and with small pages the faults take longer than the planning. So the
/// heap's start is put on huge pages, where the system has them. A library must leave this to its program.
void use_huge_pages() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kHeap = 12 * kHugePage;
  // Other threads' blocks and large ones come from that heap too, and it keeps what is freed.
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kHeap + kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeap);
  char* const block = static_cast<char*>(std::malloc(kHeap));
  if (block == nullptr) return;
  const std::size_t lead = kHugePage - reinterpret_cast<std::uintptr_t>(block) % kHugePage;
  madvise(block + lead, kHeap - kHugePage, MADV_HUGEPAGE);
  // What lies before the first huge page stays taken, so that later blocks come after it.
  [[maybe_unused]] static void* volatile taken = std::realloc(block, lead);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  use_huge_pages();
  return kinostitch::cli::run(argc, argv);
}
