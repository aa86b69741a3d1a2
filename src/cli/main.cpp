#include <link.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <span>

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

/// Likewise, one call maps the pages of the program's code sooner than a fault for each few of them.
void map_code() {
#ifdef MADV_POPULATE_READ
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
        for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
          if (segment.p_type != PT_LOAD || (segment.p_flags & PF_X) == 0) continue;
          const std::uintptr_t begin = object->dlpi_addr + segment.p_vaddr;
          const std::uintptr_t lead = begin % getpagesize();
          // NOLINTNEXTLINE(performance-no-int-to-ptr)
          madvise(reinterpret_cast<void*>(begin - lead), lead + segment.p_memsz, MADV_POPULATE_READ);
        }
        // The program comes first, and uses little of its libraries.
        return 1;
      },
      nullptr);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  use_huge_pages();
  map_code();
  return kinostitch::cli::run(argc, argv);
}
