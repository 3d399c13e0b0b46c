/* The start of a bare ARM program under Linux: its exit status is whether the self-test failed. */
int codec_self_test(void);

void _start(void)
{
    const int failed = codec_self_test() != 0;
    __asm__ volatile("movs r0, %0; movs r7, #1; svc #0" : : "l"(failed) : "r0", "r7");
}
