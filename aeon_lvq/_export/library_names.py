"""The name of an Arduino library, which is also that of its header.

The IDE adds a library to a build only for an ``#include`` that fails without it. So the name must
not be that of a header of the compiler or the core, in any letter case.
"""

import re

# The longest name that the IDE takes.
MAX_NAME = 63

_C = """
    assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign
    stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath
    threads time uchar wchar wctype
"""
_POSIX = """
    aio cpio devctl dirent dlfcn endian fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen
    libintl monetary mqueue ndbm netdb nl_types poll pthread pwd regex sched search semaphore spawn
    strings stropts syslog tar termios trace ulimit unistd utime utmpx wordexp
"""
_NEWLIB_AND_GCC = """
    alloca ar argz cxxabi elf envlock envz fastmath gcov getopt ieeefp malloc memory mmintrin newlib
    omp paths reent regdef stdfix stdio_ext syslimits unctrl unwind utmp varargs
"""
_CORES = """
    arduino avr base64 binary board bootloader cbuf cdc client cmsis common compiler debug device
    delay esp freertos hardwarei2c hardwareserial hardwarespi interrupts io ipaddress itoa lwipopts
    macros main mbed new nrf nrfx objects pgmspace pico pinnames pluggableusb print printable pulse
    reset ringbuffer rtos sam samd sdkconfig sercom serial serialusb server stream streamstring
    sync tone tusb uart udp usb usbapi usbcdc usbcore usbdesc variant wcharacter winterrupts wire
    wiring wmath wprogram wstring wvariant
"""
# The libraries that come with a core, which a sketch may want beside the model.
_BUNDLED = "eeprom fs hid i2s pdm sd servo softwareserial spi ticker wifi"
_TAKEN = frozenset(f"{_C} {_POSIX} {_NEWLIB_AND_GCC} {_CORES} {_BUNDLED}".split())
# The vendors' kits have hundreds of headers each.
_TAKEN_FAMILIES = re.compile(
    r"(cmsis|esp|mbed|nrf|nrfx|wiring)_\w+|core_cm\w+|pins_arduino|hardwareserial_private"
    r"|arm_(acle|bf16|cde|cmse|fp16|math|mve\w*|neon)"
)


def library_name(stem: str) -> str:
    """The nearest name to a file's that the IDE takes, and that may be included."""
    name = re.sub("[^A-Za-z0-9]+", "_", stem).strip("_")
    if not name[:1].isalpha() or name.lower() in _TAKEN or _TAKEN_FAMILIES.fullmatch(name.lower()):
        name = f"Model_{name}".rstrip("_")
    return name[:MAX_NAME]
