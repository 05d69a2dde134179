// The sweep for AVX2 with FMA.
#include "interface.h"

#if defined(__x86_64__)
#define LVQ_VECTOR_BYTES 32
#include "target.h"

namespace lvq {
namespace {
#include "kernels.h"
}

const InstructionSet* avx2_instructions() { return &INSTRUCTIONS; }
}  // namespace lvq
#else
const lvq::InstructionSet* lvq::avx2_instructions() { return nullptr; }
#endif
