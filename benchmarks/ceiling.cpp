// The sweep's arithmetic with no dependencies and no memory traffic, in cells a second.
// A cell is a difference, two minima and a multiply-add, on four doubles. AVX2 only.
#include <algorithm>
#include <chrono>
#include <cstdio>

#define MINIMA "vminpd %%ymm0, %%ymm1, %%ymm2\n vminpd %%ymm0, %%ymm1, %%ymm3\n"
// Each multiply-add starts from a fresh copy, which the processor makes for nothing.
#define FUSED(to) "vmovapd %%ymm0, %%ymm" #to "\n vfmadd231pd %%ymm0, %%ymm1, %%ymm" #to "\n"
#define CELL_WITH_SUBTRACTION "vsubpd %%ymm0, %%ymm1, %%ymm4\n" MINIMA FUSED(5)
#define CELL_AS_IN_THE_SWEEP FUSED(4) MINIMA FUSED(5)
#define RUN(cell) \
    asm volatile("vzeroall\n 1:\n .rept 24\n" cell ".endr\n dec %0\n jnz 1b" : "+r"(turns) : : "cc")

template <class Work> double cells_per_second(Work work) {
    double shortest = 1e9;
    for (int attempt = 0; attempt < 30; ++attempt) {
        const auto start = std::chrono::steady_clock::now();
        work(1000000L);
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
        shortest = std::min(shortest, took.count());
    }
    return 1e6 * 24 * 4 / shortest;
}

int main() {
    std::printf("%g %g\n", cells_per_second([](long turns) { RUN(CELL_WITH_SUBTRACTION); }),
                cells_per_second([](long turns) { RUN(CELL_AS_IN_THE_SWEEP); }));
}
