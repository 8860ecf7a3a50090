// Package phrase writes counts as they stand in a sentence.
package phrase

import "strconv"

// Grouped returns a count, which is not negative, with commas between its thousands.
func Grouped[T int | int64](count T) string {
	text := strconv.FormatInt(int64(count), 10)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Counted returns "1 row" or "1,008 rows".
func Counted[T int | int64](count T, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return Grouped(count) + " " + noun + "s"
}
