 * Free for any use, with no condition and no warranty. qrfec {{ version }} made it with:
 *     {{ command }} --out {{ name }}
