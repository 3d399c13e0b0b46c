/* An encoder and a decoder for the @CODE@ quadratic residue code.
 *
@HEADER@
 */
#ifndef @MACRO@_H_INCLUDED
#define @MACRO@_H_INCLUDED

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define @MACRO@_N @N@ /* bits in a word */
#define @MACRO@_K @K@ /* bits in a message */
#define @MACRO@_T @T@ /* errors corrected in a word */

typedef @WORD_TYPE@ @NAME@_word_t;
typedef @MESSAGE_TYPE@ @NAME@_message_t;

/* Returns the codeword of a message. Bits above the low @K@ are ignored. */
@NAME@_word_t @NAME@_encode(@NAME@_message_t message);

/* Stores the message of the nearest codeword, and returns the number of bits that were wrong.
 * If that would be more than @T@, it stores the received message bits, and returns -1.
 * Bits above the low @N@ are ignored. The pointer must not be null.
 */
int @NAME@_decode(@NAME@_word_t word, @NAME@_message_t *message);

#ifdef __cplusplus
}
#endif

#endif
