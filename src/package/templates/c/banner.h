 * Free for any use, with no condition and no warranty. qrfec @VERSION@ made it with:
 *     @COMMAND@
