-- What pandoc changes on the way from Markdown to Typst.

local LINE = 90 -- characters across the page

-- In a table that must wrap, a column with more words gets more room.
function Table(grid)
  local longest = {}
  for _, rows in ipairs({ grid.head.rows, grid.bodies[1].body }) do
    for _, row in ipairs(rows) do
      for i, cell in ipairs(row.cells) do
        longest[i] = math.max(longest[i] or 6, utf8.len(pandoc.utils.stringify(cell.contents)))
      end
    end
  end
  local length, shares = 0, 0
  for _, each in ipairs(longest) do
    length, shares = length + each + 3, shares + each ^ 0.6
  end
  if length <= LINE then
    return nil
  end
  for i, each in ipairs(longest) do
    grid.colspecs[i] = { grid.colspecs[i][1], each ^ 0.6 / shares }
  end
  return grid
end

-- Typst would take a link such as "9. Beyond round clusters" for a numbered list.
function Link(link)
  if pandoc.utils.stringify(link.content):match("^%d+%. ") then
    link.content:insert(1, pandoc.RawInline("typst", "#h(0pt);"))
    return link
  end
end
