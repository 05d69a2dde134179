// The sweep's arithmetic on doubles, with no dependencies and no memory traffic. Given "avx2" or
// "avx512", prints the cells a second of a plain cell, one of 12 channels, and one of a path.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstring>

// R is "y" for AVX2's registers and "z" for AVX-512's.
#define OP(name, R, to) name " %%" R "mm0, %%" R "mm1, %%" R "mm" #to "\n"
// Each multiply-add starts from a fresh copy, which the processor makes for nothing.
#define FUSED(R, to) "vmovapd %%" R "mm0, %%" R "mm" #to "\n" OP("vfmadd231pd", R, to)
#define MINIMA(R) OP("vminpd", R, 2) OP("vminpd", R, 3)
#define PLAIN(R) FUSED(R, 4) MINIMA(R) FUSED(R, 5)
#define CHANNELS(R) ".rept 12\n" OP("vsubpd", R, 4) FUSED(R, 5) ".endr\n" MINIMA(R) OP("vaddpd", R, 6)
#define STEP_AVX2 \
    OP("vcmpeqpd", "y", 6) OP("vcmpeqpd", "y", 7) OP("vpaddd", "y", 8) "vpslld $2, %%ymm0, %%ymm9\n" OP("vpsubd", "y", 10)
#define STEP_AVX512 "vpcmpeqq %%zmm0, %%zmm1, %%k1\n vpcmpeqq %%zmm0, %%zmm1, %%k2\n"

#define CELLS_PER_SECOND(lanes, cell)                                                             \
    lanes * rate([](long turns) {                                                                 \
        asm volatile("vzeroall\n 1:\n .rept 4\n" cell ".endr\n dec %0\n jnz 1b" : "+r"(turns) : : "cc"); \
    })

template <class Work> double rate(Work work) {
    constexpr long TURNS = 300000;
    double shortest = 1e9, spent = 0;
    while (spent < 0.5) {
        const auto start = std::chrono::steady_clock::now();
        work(TURNS);
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
        shortest = std::min(shortest, took.count());
        spent += took.count();
    }
    return 4 * TURNS / shortest;
}

int main(int count, char** arguments) {
    if (count > 1 && !std::strcmp(arguments[1], "avx512")) {
        std::printf("%g %g %g\n", CELLS_PER_SECOND(8, PLAIN("z")), CELLS_PER_SECOND(8, CHANNELS("z")),
                    CELLS_PER_SECOND(8, PLAIN("z") STEP_AVX512));
    } else {
        std::printf("%g %g %g\n", CELLS_PER_SECOND(4, PLAIN("y")), CELLS_PER_SECOND(4, CHANNELS("y")),
                    CELLS_PER_SECOND(4, PLAIN("y") STEP_AVX2));
    }
}
