/* qemu's MPS2 board, with files by semihosting. */
#define STACK_TOP ((uint32_t *)0x20400000)
#define PAINTED 16384
#define PAINT 0xa5a5a5a5u

int main(void);
static uint32_t file_in, file_out;

static uint32_t ask_host(uint32_t operation, uint32_t a, uint32_t b, uint32_t c) {
    const uint32_t arguments[] = {a, b, c};
    register uint32_t r0 __asm__("r0") = operation;
    register const uint32_t *r1 __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static void board_read(void *bytes, size_t size) { ask_host(6, file_in, (uint32_t)bytes, size); }

static void board_write(const void *bytes, size_t size) {
    ask_host(5, file_out, (uint32_t)bytes, size);
}

/* Instructions: qemu gives each a nanosecond, and this counter runs at 25 MHz. */
static uint32_t board_clock(void) { return 40 * *(volatile uint32_t *)0x40028018; }

static void board_stop(void) {
    const uint32_t *deepest = STACK_TOP - PAINTED;
    while (*deepest == PAINT) ++deepest;
    const uint32_t stack = 4 * (uint32_t)(STACK_TOP - deepest);
    board_write(&stack, sizeof stack);
    ask_host(0x20, 0x20026, 0, 0);
}

static void fault(void) { ask_host(0x20, 0x20026, 1, 0); }

/* qemu loads the data itself. */
void reset(void) {
#ifdef __ARM_FP
    *(volatile uint32_t *)0xe000ed88 |= 0xfu << 20; /* switches the floating point unit on */
    __asm__ volatile("dsb\n\tisb" ::: "memory");
#endif
    for (volatile uint32_t *at = STACK_TOP - PAINTED; at < STACK_TOP - 16; ++at) *at = PAINT;
    file_in = ask_host(1, (uint32_t)"in", 1, 2);
    file_out = ask_host(1, (uint32_t)"out", 5, 3);
    int (*volatile program)(void) = main; /* its frame must not be painted over */
    program();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {STACK_TOP, {reset, fault, fault}};
