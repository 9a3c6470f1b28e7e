#include "method/method.h"

#include <math.h>

int method_span(double least)
{
    /* A scheme meets its work limit long before it has tried this many shifts. */
    const double most = 0x1p30;

    return (int)fmin(fmax(ceil(least), 1), most);
}
