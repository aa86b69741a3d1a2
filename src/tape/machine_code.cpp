#include "tape/machine_code.hpp"

#include <sys/mman.h>

#include <cstring>
#include <utility>

#include "tape/x86.hpp"

namespace kinostitch::tape {

std::shared_ptr<const MachineCode> MachineCode::compile([[maybe_unused]] const Program& program,
                                                        [[maybe_unused]] simd::Isa isa) {
#ifdef KINOSTITCH_XBYAK
  if (isa == simd::Isa::kAvx2 || isa == simd::Isa::kAvx512) {
    auto [bytes, constants] = assemble_x86(program, isa);
    auto code = std::make_shared<const MachineCode>(bytes, std::move(constants));
    if (code->entry() != nullptr) return code;
  }
#endif
  return nullptr;
}

MachineCode::MachineCode(std::span<const std::uint8_t> code, simd::Buffer<double> constants)
    : size_(code.size()),
      memory_(
          mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0)),
      constants_(std::move(constants)) {
  if (memory_ != MAP_FAILED) {
    std::memcpy(memory_, code.data(), size_);
    if (mprotect(memory_, size_, PROT_READ | PROT_EXEC) == 0) return;
    munmap(memory_, size_);
  }
  memory_ = nullptr;
}

MachineCode::~MachineCode() {
  if (memory_ != nullptr) munmap(memory_, size_);
}

}  // namespace kinostitch::tape
