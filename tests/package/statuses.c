/* The statuses keep their values. No function's type holds them, so a comparison of the binary cannot tell. */
#include <contact/contact.h>

int main(void) {
  const int in_order[] = {
      CONTACT_OK,
      CONTACT_ERROR_ARGUMENT,
      CONTACT_ERROR_FORMULA,
      CONTACT_ERROR_OPTION,
      CONTACT_ERROR_UNSUPPORTED,
      CONTACT_ERROR_PARAMETER,
      CONTACT_ERROR_NO_STATE,
      CONTACT_ERROR_BLOW_UP,
      CONTACT_ERROR_NOT_FINITE,
      CONTACT_ERROR_MEMBERS_FAILED,
      CONTACT_ERROR_SHORT_BUFFER,
      CONTACT_ERROR_LIMIT,
      CONTACT_ERROR_MEMORY,
      CONTACT_ERROR_BACKEND,
      CONTACT_ERROR_INTERNAL,
      CONTACT_ERROR_NO_CONVERGENCE,
      CONTACT_ERROR_SINGULAR,
      CONTACT_ERROR_CALLBACK,
      CONTACT_ERROR_DERIVATIVE,
      CONTACT_ERROR_OUTSIDE_BOX,
      CONTACT_STOPPED,
      CONTACT_ERROR_CANCELLED,
      CONTACT_ERROR_TOLERANCE,
      CONTACT_ERROR_FILE,
      CONTACT_ERROR_CHECKPOINT,
      CONTACT_ERROR_MPI,
  };
  for (int i = 0; i < (int)(sizeof in_order / sizeof *in_order); ++i) {
    if (in_order[i] != i) return 1;
  }
  return 0;
}
